#include "sim/config/edp_script.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "models/core/error.h"
#include "models/core/quantity.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

using Words = std::vector<std::string>;
using Kind = ScriptStep::Kind;

constexpr std::size_t most_script_steps = 10000;
/// Simulated time ends at 9223 s, and a power cycle plays the script twice.
constexpr Time most_waiting = 4000s;
constexpr std::size_t most_data_bytes = 16;

const std::map<std::string, std::string>& step_forms() {
    static const std::map<std::string, std::string> forms{
        {"wait", "wait 100us"},
        {"wait_hpd", "wait_hpd"},
        {"read", "read 202 6"},
        {"write", "write 102 21 00"},
        {"i2c_read", "i2c_read 50 16"},
        {"i2c_write", "i2c_write 50 00"},
        {"request", "request 90 00 00 0b"},
        {"link", "link 2.7Gbps 4, or link off"},
        {"pattern", "pattern tps1, tps2, tps3, tps4 or idle"},
        {"drive", "drive 1 0"},
        {"assr", "assr on or off"},
        {"framing", "framing enhanced or default"},
        {"video", "video on or off"},
        {"packet", "packet 0 00 07 05 13 and up to 32 data bytes, or packet 1 off"},
        {"colour", "colour vsc or msa"},
        {"self_refresh", "self_refresh on or off"},
    };
    return forms;
}

class StepParser {
public:
    explicit StepParser(Words words) : m_words(std::move(words)), m_verb(m_words.front()) {}

    ScriptStep parse() const {
        if (step_forms().count(m_verb) == 0) {
            Words verbs;
            for (const auto& form : step_forms()) verbs.push_back(form.first);
            throw InputError(fmt::format("unknown step '{}'; did you mean {}?", m_verb.substr(0, 40),
                                         nearest(m_verb, verbs)));
        }
        if (m_verb == "wait")
            return {Kind::wait, from_seconds(quantity(m_words.size(), Unit::second, 0, 10))};
        if (m_verb == "link") return link();
        if (m_verb == "pattern")
            return {Kind::pattern, {}, {}, 0, choice({"idle", "tps1", "tps2", "tps3", "tps4"})};
        if (m_verb == "assr") return {Kind::assr, {}, {}, 0, choice({"off", "on"})};
        if (m_verb == "video") return {Kind::video, {}, {}, 0, choice({"off", "on"})};
        if (m_verb == "framing") return {Kind::framing, {}, {}, 0, choice({"default", "enhanced"})};
        if (m_verb == "colour") return {Kind::colour, {}, {}, 0, choice({"msa", "vsc"})};
        if (m_verb == "self_refresh") return {Kind::self_refresh, {}, {}, 0, choice({"off", "on"})};
        if (m_verb == "packet") return packet();
        if (m_verb == "wait_hpd") {
            expect(m_words.size() == 1);
            return {Kind::wait_hpd};
        }
        if (m_verb == "drive") {
            expect(m_words.size() == 3);
            return {Kind::drive, {}, {}, 0, number(1, 10, 0, 3), number(2, 10, 0, 3)};
        }
        return {Kind::request, {}, request()};
    }

private:
    void expect(bool holds) const {
        if (!holds)
            throw InputError(fmt::format("'{}' is not understood; write it like: {}",
                                         join(m_words, " ").substr(0, 80), step_forms().at(m_verb)));
    }

    int number(std::size_t index, int base, int min, int max) const {
        expect(index < m_words.size());
        std::string_view text = m_words[index];
        if (starts_with(text, "0x")) {
            text.remove_prefix(2);
            base = 16;
        }
        int value = 0;
        const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value, base);
        expect(status == std::errc{} && end == text.data() + text.size() && value >= min && value <= max);
        return value;
    }

    /// The words from the first argument up to `end`, so that a space may stand before the unit.
    double quantity(std::size_t end, Unit unit, double min, double max) const {
        expect(end > 1);
        const double value = parse_quantity(
            join({m_words.begin() + 1, m_words.begin() + static_cast<std::ptrdiff_t>(end)}, " "), unit);
        if (value >= min && value <= max) return value;
        throw InputError(fmt::format("{} {} is {} the limit of {}", m_verb, format_quantity(value, unit),
                                     value < min ? "under" : "over",
                                     format_quantity(value < min ? min : max, unit)));
    }

    int choice(const Words& names) const {
        expect(m_words.size() == 2);
        const auto found = std::find(names.begin(), names.end(), m_words[1]);
        expect(found != names.end());
        return static_cast<int>(found - names.begin());
    }

    ScriptStep link() const {
        if (m_words.size() == 2 && m_words[1] == "off") return {Kind::link};
        expect(m_words.size() >= 3);
        const int lanes = number(m_words.size() - 1, 10, 1, 4);
        expect(lanes != 3);
        return {Kind::link, {}, {}, quantity(m_words.size() - 1, Unit::bit_rate, 1e9, 8.1e9), lanes};
    }

    ScriptStep packet() const {
        ScriptStep step{Kind::packet, {}, {}, 0, number(1, 10, 0, 1)};
        if (m_words.size() == 3 && m_words[2] == "off") return step;
        for (std::size_t index = 2; index < m_words.size(); ++index)
            step.bytes.push_back(static_cast<std::uint8_t>(number(index, 16, 0, 0xff)));
        expect(step.bytes.size() >= 4 && step.bytes.size() <= 36);
        return step;
    }

    std::vector<std::uint8_t> request() const {
        std::vector<std::uint8_t> bytes;
        const auto add = [&](int byte) { bytes.push_back(static_cast<std::uint8_t>(byte)); };
        const bool raw = m_verb == "request";
        const bool reads = ends_with(m_verb, "read");
        if (!raw) {
            const bool i2c = starts_with(m_verb, "i2c");
            const int address = number(1, 16, 0, i2c ? 0x7f : 0xfffff);
            // An I2C write leaves the transfer open for the read that follows it.
            const int command = i2c ? (reads ? 0x1 : 0x4) : (reads ? 0x9 : 0x8);
            expect(reads ? m_words.size() == 3 : m_words.size() > 2);
            for (const int byte : {command << 4 | address >> 16, address >> 8, address}) add(byte);
            add((reads ? number(2, 10, 1, most_data_bytes) : static_cast<int>(m_words.size()) - 2) - 1);
        }
        for (std::size_t index = raw ? 1 : 2; !reads && index < m_words.size(); ++index)
            add(number(index, 16, 0, 0xff));
        expect(bytes.size() >= 3 && bytes.size() <= 4 + most_data_bytes);
        return bytes;
    }

    Words m_words;
    std::string m_verb;
};

}  // namespace

std::vector<ScriptStep> parse_edp_script(const std::string& text, const std::string& name) {
    std::vector<ScriptStep> steps;
    Time waiting{};
    const Words lines = split(lower(text), '\n');
    for (std::size_t line = 0; line < lines.size(); ++line) {
        for (const std::string& statement : split(lines[line].substr(0, lines[line].find('#')), ';')) {
            try {
                if (statement.empty()) continue;
                steps.push_back(StepParser(split_words(statement)).parse());
                waiting += steps.back().duration;
                if (waiting > most_waiting)
                    throw InputError("the waits add up to more than the limit of " +
                                     format_time(most_waiting));
                if (steps.size() > most_script_steps)
                    throw InputError(fmt::format("more than {} steps", most_script_steps));
            } catch (const InputError& error) {
                throw InputError(fmt::format("{}:{}: {}", name, line + 1, error.what()));
            }
        }
    }
    if (steps.empty()) throw InputError(fmt::format("{}: has no steps", name));
    return steps;
}

}  // namespace panelsim
