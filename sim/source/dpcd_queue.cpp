#include "sim/source/dpcd_queue.h"

#include <fmt/core.h>

#include <utility>

namespace panelsim {

void DpcdQueue::read(std::uint32_t address, int count, Then then) {
    add(0x9, address, count, {}, std::move(then));
}

void DpcdQueue::write(std::uint32_t address, const Bytes& data, Then then) {
    add(0x8, address, data.size(), data, std::move(then));
}

void DpcdQueue::add(int command, std::uint32_t address, std::size_t count, const Bytes& data, Then then) {
    Bytes bytes{static_cast<std::uint8_t>(command << 4 | address >> 16),
                static_cast<std::uint8_t>(address >> 8), static_cast<std::uint8_t>(address),
                static_cast<std::uint8_t>(count - 1)};
    for (const std::uint8_t byte : data) bytes.push_back(byte);
    m_requests.push_back({bytes, data.empty() ? 1 + count : 1, std::move(then)});
}

void DpcdQueue::clear() {
    m_requests.clear();
    m_first_is_out = false;
}

void DpcdQueue::serve() {
    m_ports.follow_request();
    if (m_ports.requesting()) return;
    if (std::exchange(m_first_is_out, false)) take_reply();
    if (m_requests.empty() || !m_ports.aux_is_free()) return;
    m_ports.start_request(m_requests.front().bytes);
    m_first_is_out = true;
}

void DpcdQueue::take_reply() {
    constexpr int most_short_replies = 4;
    Bytes reply = m_ports.reply();
    const bool acknowledged = !reply.empty() && reply[0] == 0;
    const bool whole = acknowledged && reply.size() >= m_requests.front().reply_size;
    if (acknowledged && !whole && ++m_requests.front().short_replies < most_short_replies) return;

    const Request request = std::move(m_requests.front());
    m_requests.pop_front();
    if (!whole) {
        reply.assign(request.reply_size, 0);
        if (!std::exchange(m_noted, true)) {
            m_host.note(fmt::format("The source's request for DPCD {:03X} failed, and it went on without",
                                    request.bytes[1] << 8 | request.bytes[2]));
        }
    }
    if (request.then) request.then({reply.begin() + 1, reply.end()});
}

}  // namespace panelsim
