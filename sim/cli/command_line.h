// One command's options. It keeps Boost.Program_options out of every other file.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace panelsim {

/// Thrown once help has been printed, to end the command with exit status 0.
struct HelpShown {};

class CommandLine {
public:
    /// `usage` follows the program's name in the help; `about` and `examples` stand around the options.
    CommandLine(std::string usage, std::string about, std::vector<std::string> examples = {});
    ~CommandLine();

    // `name` is `long` or `long,s`.
    CommandLine& flag(const char* name, const char* help);
    CommandLine& value(const char* name, const char* value_name, const char* help);
    CommandLine& values(const char* name, const char* value_name, const char* help);

    /// Throws InputError, or HelpShown.
    void parse(const std::vector<std::string>& arguments, std::size_t fewest_operands,
               std::size_t most_operands);

    bool has(const std::string& name) const;
    std::string text(const std::string& name, const std::string& fallback = "") const;
    std::vector<std::string> texts(const std::string& name) const;
    std::optional<std::uint64_t> number(const std::string& name, std::uint64_t min, std::uint64_t max) const;
    /// The index of the option's value among `names`; 0 if it is absent.
    std::size_t choice(const std::string& name, const std::vector<std::string>& names) const;
    const std::vector<std::string>& operands() const { return m_operands; }

private:
    struct Boost;

    std::string help() const;

    std::string m_usage;
    std::string m_about;
    std::vector<std::string> m_examples;
    std::vector<std::string> m_operands;
    std::unique_ptr<Boost> m_boost;
};

}  // namespace panelsim
