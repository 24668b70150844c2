// A run as the user asks for it, on the command line or in a scenario file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/core/fields.h"

namespace panelsim {

constexpr int most_frames = 100000;
constexpr const char* edid_mode_name = "edid";

struct RunRequest {
    std::string panel;
    std::optional<std::string> mode;  ///< empty: the source's default
    std::vector<Field> settings;      ///< a later one replaces an earlier one with the same key
    std::optional<int> frames;
    bool power_cycle = false;
    std::uint64_t seed = 1;
    bool strict = false;

    void set(const std::string& key, const std::string& value) { settings.push_back({key, value, ""}); }
    /// The value that it gives a setting; empty if it gives none.
    std::string given(const std::string& key) const;
};

/// Reads the `KEY=VALUE` of a --set. Throws InputError.
Field parse_setting(const std::string& text);

/// The words after `panelsim run` that make the same request.
std::vector<std::string> request_arguments(const RunRequest& request);

/// A command line for this program, quoted for a shell.
std::string command_text(const std::vector<std::string>& arguments);
/// The command that runs the request alone, with a waveform.
std::string repeat_command(const RunRequest& request);
/// How commands name this program; `panelsim` unless it was built around a user's RTL.
void set_program_name(const std::string& name);

}  // namespace panelsim
