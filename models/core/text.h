// Reading text as people save it, and small string helpers.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelsim {

/// The largest panel, scenario, mode, script or EDID file that is read whole.
constexpr std::size_t max_text_file_bytes = 1 << 20;

/// A file's bytes. Throws InputError, naming the file, when it is unreadable or over `limit`.
std::string read_file(const std::filesystem::path& path, std::size_t limit = max_text_file_bytes);

/// Turns UTF-8 or UTF-16 bytes, with or without a byte-order mark and with any line ending, into UTF-8 with
/// LF. Bytes that are not UTF-8 are taken as Latin-1, and no-break spaces become spaces.
class TextDecoder {
public:
    /// Appends the text of the next bytes to `text`. A sequence cut by the end of `bytes` is held back,
    /// unless this is the `last` piece.
    void decode(std::string_view bytes, bool last, std::string& text);

private:
    enum class Encoding { unknown, utf8, utf16_little, utf16_big };

    void detect(std::string_view& bytes);
    void decode_utf8(std::string_view& bytes, bool last, std::string& text);
    void decode_utf16(std::string_view& bytes, std::string& text);
    void append(char32_t code, std::string& text);

    Encoding m_encoding = Encoding::unknown;
    std::string m_held;
    bool m_after_carriage_return = false;
};

std::string decode_text(std::string_view bytes);
std::string read_text_file(const std::filesystem::path& path);

std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);
/// The trimmed pieces between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);
/// The pieces between runs of white space.
std::vector<std::string> split_words(std::string_view text);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);

/// The candidate that `wrong` most likely stands for; empty when there are no candidates.
std::string nearest(std::string_view wrong, const std::vector<std::string>& candidates);

/// true/false, on/off, yes/no or 1/0 in any letter case.
std::optional<bool> parse_switch(std::string_view text);

/// `word` as a POSIX shell must be given it.
std::string shell_quote(std::string_view word);

}  // namespace panelsim
