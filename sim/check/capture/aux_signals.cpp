#include "sim/check/capture/aux_signals.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

using NameWords = std::set<std::string_view>;

/// The words of a variable's own name, or none unless it is made wholly of known ones.
NameWords aux_name_words(const WaveVariable& variable) {
    // Longer words first, since the first that fits is taken.
    static constexpr std::string_view known[] = {
        "channel", "hotplug", "request", "enable", "source", "panel", "reply", "data", "sink",
        "aux",     "edp",     "hpd",     "lcd",    "neg",    "out",   "pad",   "pos",  "src",
        "tri",     "ch",      "dp",      "en",     "in",     "io",    "oe",    "rx",   "tx",
        "b",       "d",       "i",       "n",      "o",      "p",     "t",     "+",    "-"};
    const std::string name = lower(variable.path.substr(variable.path.rfind('.') + 1));
    NameWords words;
    for (std::string_view rest = name; !rest.empty();) {
        const auto* word = std::find_if(std::begin(known), std::end(known),
                                        [&](std::string_view each) { return starts_with(rest, each); });
        if (word != std::end(known)) {
            words.insert(*word);
        } else if (rest[0] != '_' && rest[0] != ' ') {
            return {};
        }
        rest.remove_prefix(word != std::end(known) ? word->size() : 1);
    }
    return words;
}

bool has_any_word(const NameWords& words, std::initializer_list<std::string_view> wanted) {
    return std::any_of(wanted.begin(), wanted.end(),
                       [&](std::string_view word) { return words.count(word) != 0; });
}

bool names_enable(const NameWords& words) { return has_any_word(words, {"en", "enable", "oe", "tri", "t"}); }
bool is_wire(const WaveVariable& variable) {
    return variable.kind == WaveVariable::Kind::logic && variable.width == 1;
}

/// The variables that `fit`, of the outermost scope that has any. None if scopes at that depth differ in
/// them.
template <typename Fit>
SignalBits outermost(const WaveHeader& header, const char* option, std::size_t most,
                     std::vector<std::string>& notes, const Fit& fits) {
    std::map<std::pair<std::ptrdiff_t, std::string>, SignalBits> scopes;
    for (std::size_t i = 0; i < header.variables.size(); ++i) {
        const WaveVariable& variable = header.variables[i];
        if (variable.width != 1 && variable.kind != WaveVariable::Kind::real) continue;
        if (!fits(variable, aux_name_words(variable))) continue;
        const std::string scope = variable.path.substr(0, variable.path.rfind('.') + 1);
        // Our own connector comes before all else.
        const std::ptrdiff_t depth =
            ends_with(scope, "connector.") ? -1 : std::count(scope.begin(), scope.end(), '.');
        scopes[{depth, scope}].push_back({i, 0});
    }
    std::set<std::set<std::uint64_t>> distinct;
    std::vector<std::string> choices;
    for (const auto& [key, bits] : scopes) {
        if (key.first != scopes.begin()->first.first) break;
        const std::vector<std::uint64_t> identity = signal_identity(header, bits);
        if (distinct.emplace(identity.begin(), identity.end()).second)
            choices.push_back(signal_name(header, bits));
    }
    if (choices.empty()) return {};
    if (choices.size() == 1 && distinct.begin()->size() <= most) return scopes.begin()->second;
    choices.resize(std::min<std::size_t>(choices.size(), 8));
    notes.push_back(fmt::format("Several signals fit {}, so none is taken; name one of {}", option,
                                join(choices, " or ")));
    return {};
}

SignalBits named_wires(const WaveHeader& header, const char* option, std::string_view names, std::size_t most,
                       bool may_be_real = false) {
    SignalBits bits;
    for (const std::string& name : split(names, ',')) {
        for (const SignalBit bit : find_signal(header, name)) {
            const WaveVariable::Kind kind = header.variables[bit.variable].kind;
            if (kind != WaveVariable::Kind::logic && !(may_be_real && kind == WaveVariable::Kind::real))
                throw InputError(
                    fmt::format("{}: {} {} is not a logic signal; name a wire", header.file, option, name));
            bits.push_back(bit);
        }
    }
    if (bits.size() <= most) return bits;
    throw InputError(fmt::format("{}: {} {:.200} has {} bits; name {}", header.file, option, names,
                                 bits.size(), most == 1 ? "one" : "one wire or two"));
}

AuxSignals discovered_aux(const WaveHeader& header, bool with_enable, std::vector<std::string>& notes) {
    if (header.variables.size() == 1 && is_wire(header.variables[0])) return {{{{0, 0}}}, {}, false, {}};
    constexpr std::size_t most_views_of_one_channel = 8;
    const SignalBits found =
        outermost(header, "--aux", most_views_of_one_channel, notes, [](auto& variable, auto words) {
            return is_wire(variable) && words.count("aux") != 0 && !has_any_word(words, {"hpd", "hotplug"});
        });
    AuxSignals signals;
    SignalBits enables;
    for (const SignalBit bit : found) {
        const NameWords words = aux_name_words(header.variables[bit.variable]);
        const bool inward = has_any_word(words, {"rx", "in"});
        if (!names_enable(words)) {
            signals.wires.push_back({bit, !inward && (has_any_word(words, {"out", "o"}) ||
                                                      (words.count("tx") != 0 && words.count("i") == 0))});
        } else if (!inward) {
            enables.push_back(bit);
        }
    }
    if (with_enable && enables.size() == 1) {
        const NameWords words = aux_name_words(header.variables[enables[0].variable]);
        signals.enable = enables[0];
        signals.enable_active_low = has_any_word(words, {"tri", "t"}) != has_any_word(words, {"n", "b"});
    }
    return signals;
}

}  // namespace

AuxSignals find_aux_signals(const WaveHeader& header, const AuxNames& names,
                            std::vector<std::string>& notes) {
    const auto is_named = [](const std::string& name) { return !name.empty() && lower(name) != "none"; };
    AuxSignals signals;
    if (names.wires.empty()) signals = discovered_aux(header, names.enable.empty(), notes);
    if (is_named(names.wires)) {
        for (const SignalBit bit : named_wires(header, "--aux", names.wires, 2))
            signals.wires.push_back({bit, signals.wires.empty()});
    }
    if (is_named(names.enable)) {
        if (!is_named(names.wires))
            throw InputError("--aux-enable needs --aux, with the wire that it enables first");
        signals.enable_active_low = names.enable[0] == '~';
        signals.enable =
            named_wires(header, "--aux-enable", names.enable.substr(signals.enable_active_low ? 1 : 0), 1)
                .at(0);
    }
    if (is_named(names.hpd)) {
        if (signals.wires.empty()) throw InputError("--hpd is judged against AUX; name that with --aux");
        signals.hpd = named_wires(header, "--hpd", names.hpd, 1, true).at(0);
    } else if (names.hpd.empty() && !signals.wires.empty()) {
        const SignalBits found = outermost(header, "--hpd", 1, notes, [](auto& variable, auto words) {
            return variable.kind != WaveVariable::Kind::other && has_any_word(words, {"hpd", "hotplug"}) &&
                   !names_enable(words) && !has_any_word(words, {"n", "b", "neg", "-"});
        });
        if (!found.empty()) signals.hpd = found[0];
    }
    return signals;
}

void fail_no_aux(const WaveHeader& header) {
    std::vector<std::string> names;
    std::vector<std::string> others;
    for (std::size_t i = 0; i < header.variables.size(); ++i) {
        if (!is_wire(header.variables[i])) continue;
        const bool hints = lower(header.variables[i].path).find("aux") != std::string::npos;
        (hints ? names : others).push_back(signal_name(header, {{i, 0}}));
    }
    names.insert(names.end(), others.begin(), others.end());
    throw InputError(fmt::format(
        "{}: has no lanes to judge, and no name says which wire is AUX; give --aux. The candidates are:{}",
        header.file, list_candidates(names)));
}

}  // namespace panelsim
