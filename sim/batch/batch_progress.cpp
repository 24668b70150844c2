#include "sim/batch/batch_progress.h"

#include <fmt/core.h>

namespace panelsim {

void BatchProgress::show(std::size_t done, const std::string& remark) {
    if (!m_line.due()) return;
    std::string text =
        fmt::format("{} of {} {}{}{}", done, m_total, m_noun, remark.empty() ? "" : ", ", remark);
    if (done > m_done_before) {
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - m_start;
        const double left =
            spent.count() * static_cast<double>(m_total - done) / static_cast<double>(done - m_done_before);
        text += left < 100    ? fmt::format(", {:.0f} s left", left)
                : left < 6000 ? fmt::format(", {:.0f} min left", left / 60)
                              : fmt::format(", {:.1f} h left", left / 3600);
    }
    m_line.show(text);
}

}  // namespace panelsim
