#include "models/core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>

#include "models/core/error.h"

namespace panelsim {
namespace {

constexpr std::string_view white_space = " \t\r\n\f\v";

unsigned byte_at(std::string_view bytes, std::size_t index) {
    return static_cast<unsigned char>(bytes[index]);
}

/// How many leading bytes are ASCII other than CR, and so need no work.
std::size_t plain_prefix(std::string_view bytes) {
    constexpr std::size_t block = 64;
    const auto special = [](unsigned char c) { return static_cast<unsigned char>(c >= 0x80 || c == '\r'); };
    std::size_t count = 0;
    for (; count + block <= bytes.size(); count += block) {
        unsigned char any = 0;
        for (std::size_t i = 0; i < block; ++i) any |= special(bytes[count + i]);
        if (any != 0) break;
    }
    while (count < bytes.size() && special(bytes[count]) == 0) ++count;
    return count;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < b.size(); ++j) {
            const std::size_t replace = diagonal + (a[i] == b[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replace, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        throw InputError(fmt::format("{}: is a folder, not a file", path.string()));
    }
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::strerror(errno)));
    std::string bytes;
    std::array<char, 16384> block{};
    while (file.read(block.data(), block.size()).gcount() > 0) {
        bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
        if (bytes.size() > limit) {
            throw InputError(fmt::format("{}: larger than the limit of {} KiB", path.string(), limit / 1024));
        }
    }
    return bytes;
}

void TextDecoder::decode(std::string_view bytes, bool last, std::string& text) {
    std::string joined;
    if (!m_held.empty()) {
        joined = m_held.append(bytes);
        bytes = joined;
    }
    if (m_encoding == Encoding::unknown && (last || bytes.size() >= 4)) detect(bytes);
    if (m_encoding == Encoding::utf8) {
        decode_utf8(bytes, last, text);
    } else if (m_encoding != Encoding::unknown) {
        decode_utf16(bytes, text);
    }
    m_held = bytes;
}

void TextDecoder::detect(std::string_view& bytes) {
    m_encoding = Encoding::utf8;
    if (bytes.size() < 2) return;
    const auto zero = [&](std::size_t index) { return index < bytes.size() && bytes[index] == 0; };
    if (starts_with(bytes, "\xff\xfe") || (!zero(0) && zero(1) && zero(3)))
        m_encoding = Encoding::utf16_little;
    if (starts_with(bytes, "\xfe\xff") || (zero(0) && !zero(1) && zero(2))) m_encoding = Encoding::utf16_big;
}

void TextDecoder::decode_utf8(std::string_view& bytes, bool last, std::string& text) {
    while (!bytes.empty()) {
        if (const std::size_t plain = m_after_carriage_return ? 0 : plain_prefix(bytes); plain > 0) {
            text.append(bytes.substr(0, plain));
            bytes.remove_prefix(plain);
            continue;
        }
        const unsigned lead = byte_at(bytes, 0);
        std::size_t length = 1;
        if (lead >= 0xc2 && lead <= 0xf4) length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
        if (length > bytes.size() && !last) return;
        char32_t code = lead & (0xffU >> (length + 1));
        bool whole = length > 1 && length <= bytes.size();
        for (std::size_t i = 1; whole && i < length; ++i) {
            whole = (byte_at(bytes, i) & 0xc0) == 0x80;
            code = code << 6 | (byte_at(bytes, i) & 0x3f);
        }
        append(whole ? code : lead, text);
        bytes.remove_prefix(whole ? length : 1);
    }
}

void TextDecoder::decode_utf16(std::string_view& bytes, std::string& text) {
    const std::size_t high = m_encoding == Encoding::utf16_little ? 1 : 0;
    const auto unit = [&](std::size_t at) {
        return byte_at(bytes, at + high) << 8 | byte_at(bytes, at + 1 - high);
    };
    while (bytes.size() >= 2) {
        char32_t code = unit(0);
        if (code >= 0xd800 && code < 0xdc00) {
            if (bytes.size() < 4) return;
            code = 0x10000 + ((code & 0x3ff) << 10) + (unit(2) & 0x3ff);
            bytes.remove_prefix(2);
        }
        append(code, text);
        bytes.remove_prefix(2);
    }
}

void TextDecoder::append(char32_t code, std::string& text) {
    const bool ends_crlf = m_after_carriage_return && code == '\n';
    m_after_carriage_return = code == '\r';
    if (ends_crlf || code == 0xfeff) return;
    if (code == '\r') code = '\n';
    if (code == 0xa0 || code == 0x202f) code = ' ';
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) code = 0xfffd;
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xff80 >> tail) | code >> (6 * tail));
    for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

std::string decode_text(std::string_view bytes) {
    std::string text;
    TextDecoder{}.decode(bytes, true, text);
    return text;
}

std::string read_text_file(const std::filesystem::path& path) { return decode_text(read_file(path)); }

std::string lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::string_view trim(std::string_view text) {
    const std::size_t first = text.find_first_not_of(white_space);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(white_space) - first + 1);
}

bool starts_with(std::string_view text, std::string_view prefix) {
    return text.substr(0, prefix.size()) == prefix;
}

bool ends_with(std::string_view text, std::string_view suffix) {
    return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    for (;;) {
        const std::size_t end = text.find(separator);
        pieces.emplace_back(trim(text.substr(0, end)));
        if (end == std::string_view::npos) return pieces;
        text.remove_prefix(end + 1);
    }
}

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
        words.emplace_back(text.substr(0, text.find_first_of(white_space)));
    }
    return words;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
    std::string text;
    for (std::size_t i = 0; i < pieces.size(); ++i) text.append(i == 0 ? "" : separator).append(pieces[i]);
    return text;
}

std::string nearest(std::string_view wrong, const std::vector<std::string>& candidates) {
    const std::string wanted = lower(wrong.substr(0, 100));
    std::string best;
    std::size_t best_cost = SIZE_MAX;
    for (const std::string& candidate : candidates) {
        std::size_t cost = 4 * edit_distance(wanted, lower(candidate));
        // A name that only lacks a prefix or a suffix is nearer than its edit distance says.
        if (wanted.size() >= 3 && lower(candidate).find(wanted) != std::string::npos) cost /= 8;
        if (cost < best_cost) std::tie(best, best_cost) = std::tie(candidate, cost);
    }
    return best;
}

std::optional<bool> parse_switch(std::string_view text) {
    const std::string word = lower(trim(text));
    if (word == "true" || word == "on" || word == "yes" || word == "1") return true;
    if (word == "false" || word == "off" || word == "no" || word == "0") return false;
    return std::nullopt;
}

std::string shell_quote(std::string_view word) {
    constexpr std::string_view safe =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=%@:,./";
    if (!word.empty() && word.find_first_not_of(safe) == std::string_view::npos) return std::string(word);
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return quoted + "'";
}

}  // namespace panelsim
