// Plays `edp.script`.
#pragma once

#include "sim/source/link_player.h"

namespace panelsim {

class ScriptPlayer : public LinkPlayer {
public:
    ScriptPlayer(const RunConfig& config, const ManualPorts& ports) : m_config(config), m_ports(ports) {}

    State play(const Inputs& inputs) override;

private:
    void take(const ScriptStep& step, Time time);

    const RunConfig& m_config;
    ManualPorts m_ports;
    std::size_t m_next = 0;
    std::optional<Time> m_resume;
    SidePackets m_side;
    bool m_self_refresh = false;  ///< the VSC packet asks for it
    bool m_refreshing = false;
    bool m_video = false;
};

}  // namespace panelsim
