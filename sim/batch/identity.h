// A digest of everything that a batch's results depend on, so that saved results are never mixed up.
#pragma once

#include <filesystem>
#include <map>

#include "sim/config/run_request.h"

namespace panelsim {

class Identity {
public:
    /// Starts from the program's own bytes, which hold the RTL and the built-in panels.
    Identity();

    void add(std::string_view text);
    /// A file counts by its contents, since another machine may have it under another path.
    void add_file(const std::filesystem::path& file);
    void add_setting(const Field& setting);
    void add_request(const RunRequest& request);

    /// Sixteen hex digits.
    std::string text() const;
    /// Throws InputError if a file has changed since it was added. Each simulation reads the files anew.
    void require_unchanged_files() const;

private:
    struct SeenFile {
        std::string stamp;
        std::uint64_t digest;
    };

    std::uint64_t m_digest = 0;
    std::map<std::filesystem::path, SeenFile> m_files;
};

}  // namespace panelsim
