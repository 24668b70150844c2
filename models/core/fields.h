// Key-value input from TOML files and --set, read with types, ranges and spelling help.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/core/quantity.h"

namespace panelsim {

struct Field {
    std::string key;                      ///< dotted, in lower case
    std::string value;                    ///< a TOML array reads as its items joined by commas
    std::string where;                    ///< `file:line`; empty for the command line
    std::vector<std::string> items = {};  ///< a TOML array's items
};

/// Every value of a TOML document in file order. The nth table of an array `a` is `a.n`.
std::vector<Field> flatten_toml(const std::string& text, const std::string& file_name);

/// A key that a reader asked for, and the value that it went on with.
struct KnownField {
    std::string key;
    std::string value;
};

/// Each getter gives its fallback for an absent key, and throws InputError naming the key for a bad value.
class Fields {
public:
    /// A later field replaces an earlier one with the same key.
    explicit Fields(const std::vector<Field>& fields);

    bool has(const std::string& key) const { return m_fields.count(key) != 0; }
    const Field* find(const std::string& key);

    std::string text(const std::string& key, const std::string& fallback = "");
    std::vector<std::string> list(const std::string& key);
    bool flag(const std::string& key, bool fallback);
    int integer(const std::string& key, int fallback, int min, int max);
    double quantity(const std::string& key, Unit unit, double fallback, double min, double max);
    std::optional<double> optional_quantity(const std::string& key, Unit unit, double min, double max);
    Time time(const std::string& key, Time fallback, Time min, Time max);
    /// Reads one item of a list or range that `key` holds.
    double item(const std::string& key, const std::string& text, Unit unit, double min, double max) const;

    /// One of `names`, as the enumerator with the same index.
    template <typename Enum>
    Enum choice(const std::string& key, Enum fallback, const std::vector<std::string>& names) {
        return static_cast<Enum>(choice_index(key, static_cast<std::size_t>(fallback), names));
    }

    /// Checks the `schema` key of a file against the newest version that this program reads.
    void require_schema(const std::string& file_name, int newest);
    [[noreturn]] void reject(const std::string& key, const std::string& reason) const;
    /// Throws for the first key that no getter asked for, naming the nearest one that exists.
    void reject_unknown(const std::string& kind) const;
    const std::vector<KnownField>& known() const { return m_known; }

private:
    std::size_t choice_index(const std::string& key, std::size_t fallback,
                             const std::vector<std::string>& names);
    void remember(const std::string& key, const std::string& value);

    std::map<std::string, Field> m_fields;
    std::vector<KnownField> m_known;
};

}  // namespace panelsim
