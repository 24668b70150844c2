// Programs around drivers that a test writes.
#pragma once

#include "testbenches/batch/workspace.h"

namespace panelsim {

class Drivers : public Workspace {
protected:
    static std::string built(const std::string& name) {
        return shell_quote(PANELSIM_BINARY_DIR "/testbenches/" + name) + " ";
    }

    /// From now on, the two loaders run this.
    void load(const std::string& code) const {
        m_dir.write("driver.c", code);
        const CommandResult result =
            shell("cc -g -shared -fPIC -o driver.so driver.c -I " +
                  shell_quote(PANELSIM_SOURCE_DIR "/sim/api/include") + " -I " + shell_quote(example_folder));
        if (result.status != 0) throw std::runtime_error(result.err);
    }

    /// Loads the example, with one change in any of its files.
    void load_example(const std::string& right, const std::string& wrong) const {
        std::string code;
        for (const auto& file : std::filesystem::directory_iterator(example_folder)) {
            if (file.path().extension() == ".c") code += file_bytes(file.path());
        }
        load(with_change(code, right, wrong));
    }

    static constexpr const char* example_folder = PANELSIM_SOURCE_DIR "/testbenches/examples/edp-driver";
    const std::string m_example = built("example_driver");
    const std::string m_loader = built("driver_loader");              ///< with every handler and switch
    const std::string m_plain_loader = built("plain_driver_loader");  ///< with none
};

}  // namespace panelsim
