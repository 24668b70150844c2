// Running the real program, in a folder of its own.
#pragma once

#include <nlohmann/json.hpp>

#include "testbenches/support/test_files.h"

namespace panelsim {

class Program : public testing::Test {
protected:
    static std::string binary() { return shell_quote(PANELSIM_BINARY_DIR "/panelsim"); }
    static std::string miniature(const std::string& link) {
        return " --panel " +
               shell_quote(PANELSIM_SOURCE_DIR "/testbenches/scenarios/panels/mini-" + link + ".toml") + " ";
    }

    CommandResult panelsim(const std::string& arguments) const {
        return run_command(binary() + " " + arguments, m_folder.path());
    }
    nlohmann::json report(const std::string& arguments) const {
        const CommandResult result = panelsim(arguments + " --json");
        EXPECT_LE(result.status, 1) << result.err;
        return nlohmann::json::parse(result.out);
    }

    TempDir m_folder;
};

}  // namespace panelsim
