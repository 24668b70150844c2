// A kernel log: each AUX channel by itself, and then what the drivers say.
#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/check/aux_judge.h"
#include "sim/check/capture/kernel_log.h"
#include "sim/check/judging.h"
#include "sim/check/message_judge.h"

namespace panelsim {
namespace {

constexpr std::size_t most_aux_channels = 256;

struct AuxChannel {
    AuxChannel(std::string channel_name, const Judging& judging)
        : name(std::move(channel_name)),
          board(judging.panel, observations),
          judge(judging, observations, AuxSource::log, board.dpcd_backlight()) {}

    /// How much it has to say of a link. Those that say less than another are passed over.
    int relevance() const {
        return training().attempted() || observations.findings.find(Rule::edp_link_lost) != nullptr
                   ? 2
                   : int{judge.ever_answered()};
    }
    const TrainingChecker& training() const { return judge.training(); }

    std::string name;
    Observations observations;
    BoardMonitor board;
    AuxJudge judge;
};

SeenAux seen_in_log(const LoggedAux& logged, bool timed) {
    constexpr int linux_etimedout = 110;
    return {logged.transaction, logged.line,
            logged.error == 0                  ? ""
            : logged.error == -linux_etimedout ? "timed out"
                                               : fmt::format("failed with error {}", logged.error),
            timed, logged.probe};
}

void add_channel(Observations& all, const AuxChannel& channel) {
    const Observations& one = channel.observations;
    const auto append = [](auto& to, const auto& from) { to.insert(to.end(), from.begin(), from.end()); };
    all.findings.merge(one.findings);
    append(all.aux_log, one.aux_log);
    append(all.training_timeline, one.training_timeline);
    if (!all.link) all.link = one.link;
    if (!channel.name.empty()) {
        all.notes.push_back(fmt::format("Channel {} {}", channel.name,
                                        one.findings.any(Severity::error) ? "breaks a rule"
                                        : channel.training().attempted()  ? "is in order"
                                                                          : "has no training"));
    }
    append(all.notes, one.notes);
}

void choose_channels(std::list<AuxChannel>& channels, const std::string& wanted, Observations& observations) {
    std::vector<std::string> names;
    for (const AuxChannel& channel : channels) names.push_back(channel.name);
    channels.remove_if([&](const AuxChannel& channel) {
        return lower(channel.name).find(lower(wanted)) == std::string::npos;
    });
    if (channels.empty() && !wanted.empty()) {
        throw InputError(fmt::format(
            "--aux {}: {}", wanted,
            names.empty() ? "the log has no AUX lines" : "the log's channels are " + join(names, ", ")));
    }
    int most = 0;
    for (const AuxChannel& channel : channels) most = std::max(most, channel.relevance());
    channels.remove_if([&](const AuxChannel& channel) {
        if (channel.relevance() == most) return false;
        observations.notes.push_back(
            fmt::format("Channel {} {}, and is not judged; --aux picks it", channel.name,
                        channel.relevance() == 0 ? "never answers" : "has no training"));
        return true;
    });
}

}  // namespace

void judge_kernel_log(Judging& judging, ByteStream stream) {
    KernelLogReader reader(std::move(stream));
    std::list<AuxChannel> channels;
    MessageJudge messages;
    Time end{};
    bool all_timed = true;
    reader.on_message = [&](const DriverMessage& message, Time time, std::int64_t line) {
        if (judging.request.aux.wires.empty()) messages.take(message, end = time, line);
    };
    while (const std::optional<LoggedAux> logged = reader.next()) {
        const std::string name(trim(logged->device + " " + logged->channel));
        auto channel = std::find_if(channels.begin(), channels.end(),
                                    [&](const AuxChannel& known) { return known.name == name; });
        if (channel == channels.end()) {
            if (channels.size() == most_aux_channels)
                throw InputError(
                    fmt::format("line {}: more than {} AUX channels", logged->line, most_aux_channels));
            channel = channels.emplace(channels.end(), name, judging);
        }
        const bool timed = logged->has_time && !logged->time_jumped && !reader.wall_clock() &&
                           reader.resolution() <= finest_needed_resolution;
        all_timed &= timed;
        if (logged->time_jumped) channel->judge.forget_link();
        channel->judge.take(seen_in_log(*logged, timed));
        end = logged->transaction.end;
        if (!judging.reached(end)) return;
    }

    Observations& observations = judging.observations;
    for (AuxChannel& channel : channels) {
        channel.judge.finish(end);
        channel.board.finish({}, end);
    }
    choose_channels(channels, judging.request.aux.wires, observations);
    for (const AuxChannel& channel : channels) add_channel(observations, channel);
    std::stable_sort(observations.aux_log.begin(), observations.aux_log.end(),
                     [](auto& a, auto& b) { return a.start < b.start; });
    const bool trains = std::any_of(channels.begin(), channels.end(),
                                    [](const AuxChannel& channel) { return channel.training().attempted(); });
    // Some bridges train by themselves, with nothing on AUX that the kernel could log.
    messages.finish(observations, trains || (!channels.empty() && !messages.speaks_of_training()));
    if (!trains && !messages.speaks_of_training()) {
        require_a_training(channels.empty() ? nullptr : &channels.front().judge, observations.findings, end,
                           "with drm.debug=0x100 on, switch the panel off and on");
    }
    observations.notes.emplace_back(
        "A log does not show HPD, the lanes or the video, so they are not judged");
    if (!all_timed && trains)
        observations.notes.emplace_back(
            "Its time stamps are missing or too coarse to prove the waits; plain dmesg has better ones");
    judging.note_end(reader.cut_short(), end);
}

}  // namespace panelsim
