#include "sim/config/run_request.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

std::string& program_name() {
    static std::string name = "panelsim";
    return name;
}

}  // namespace

std::string RunRequest::given(const std::string& key) const {
    const auto found = std::find_if(settings.rbegin(), settings.rend(),
                                    [&](const Field& field) { return field.key == key; });
    return found == settings.rend() ? "" : found->value;
}

Field parse_setting(const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || trim(text.substr(0, equals)).empty()) {
        throw InputError(fmt::format("--set {}: write KEY=VALUE, such as video.pixel_clock=69.3MHz", text));
    }
    return {lower(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1))), ""};
}

std::vector<std::string> request_arguments(const RunRequest& request) {
    std::vector<std::string> words{"--panel", request.panel};
    if (request.mode) words.insert(words.end(), {"--mode", *request.mode});
    for (auto setting = request.settings.begin(); setting != request.settings.end(); ++setting) {
        const bool replaced = std::any_of(setting + 1, request.settings.end(),
                                          [&](const Field& later) { return later.key == setting->key; });
        if (!replaced) words.insert(words.end(), {"--set", setting->key + "=" + setting->value});
    }
    if (request.frames) words.insert(words.end(), {"--frames", std::to_string(*request.frames)});
    if (request.power_cycle) words.emplace_back("--power-cycle");
    if (request.seed != RunRequest{}.seed)
        words.insert(words.end(), {"--seed", std::to_string(request.seed)});
    if (request.strict) words.emplace_back("--strict");
    return words;
}

std::string command_text(const std::vector<std::string>& arguments) {
    std::string text = shell_quote(program_name());
    for (const std::string& argument : arguments) text += " " + shell_quote(argument);
    return text;
}

std::string repeat_command(const RunRequest& request) {
    std::vector<std::string> words = request_arguments(request);
    words.insert(words.begin(), "run");
    return command_text(words);
}

void set_program_name(const std::string& name) { program_name() = name; }

}  // namespace panelsim
