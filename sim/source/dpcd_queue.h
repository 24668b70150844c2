// The firmware's reads and writes of the DPCD, made in turn whenever the link controller lends its AUX
// master.
#pragma once

#include <deque>

#include "sim/source/manual_ports.h"
#include "sim/source/source_host.h"

namespace panelsim {

class DpcdQueue {
public:
    using Bytes = std::vector<std::uint8_t>;
    using Then = std::function<void(const Bytes&)>;

    /// `host` must outlive it, and gets a note of the first request that fails. A read that does gives zeros.
    DpcdQueue(const ManualPorts& ports, const SourceHost& host) : m_ports(ports), m_host(host) {}

    void read(std::uint32_t address, int count, Then then);
    void write(std::uint32_t address, const Bytes& data, Then then = {});
    /// Forgets all requests, as when the panel is gone.
    void clear();
    bool empty() const { return m_requests.empty(); }

    /// Call before each clock edge, after anything that may add a request.
    void serve();

private:
    struct Request {
        Bytes bytes;  ///< as on the wire
        std::size_t reply_size = 0;
        Then then;
        int short_replies = 0;
    };

    void add(int command, std::uint32_t address, std::size_t count, const Bytes& data, Then then);
    void take_reply();

    ManualPorts m_ports;
    const SourceHost& m_host;
    std::deque<Request> m_requests;
    bool m_first_is_out = false;
    bool m_noted = false;
};

}  // namespace panelsim
