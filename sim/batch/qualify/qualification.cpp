#include "sim/batch/qualify/qualification.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/embedded_file.h"
#include "models/core/error.h"
#include "models/core/text.h"
#include "models/edid/edid.h"
#include "models/edp/aux_text.h"
#include "models/panel/dpcd.h"
#include "sim/batch/qualify/tests.h"
#include "sim/io/output_folder.h"
#include "sim/report/outcome.h"

namespace panelsim {

const std::vector<EmbeddedFile>& embedded_polite_panel();

namespace {

constexpr std::size_t most_findings_told = 3;

struct EdidReading {
    int bytes = 0;  ///< different ones of the first block
    int times = 0;  ///< that its checksum was read
};

EdidReading edid_reading(const std::vector<AuxTransaction>& log) {
    constexpr std::uint32_t edid_address = 0x50;
    std::array<int, 256> reads{};
    std::uint8_t offset = 0;
    for (const AuxTransaction& each : log) {
        if (each.address != edid_address || each.data.empty()) continue;
        if (each.command == AuxCommand::i2c_write) offset = each.data.back();
        for (std::size_t i = 0; each.command == AuxCommand::i2c_read && i < each.data.size(); ++i)
            ++reads[offset++];
    }
    const auto unread = std::count(reads.begin(), reads.begin() + edid_block_bytes, 0);
    return {static_cast<int>(edid_block_bytes - unread), reads[edid_block_bytes - 1]};
}

Json watch_habits(const RunConfig& config, const Source& source) {
    Json habits;
    RunOptions options;
    options.source = source;
    options.inspect = [&](const Observations& seen) {
        const EdidReading edid = edid_reading(seen.aux_log);
        habits["edid_bytes"] = edid.bytes;
        habits["edid_times"] = edid.times;
        habits["hides_edid"] = source.driver && seen.findings.record(Rule::edid_checksum).evaluated == 0;
        habits["reads_capabilities"] = std::any_of(seen.aux_log.begin(), seen.aux_log.end(), [](auto& each) {
            return each.command == AuxCommand::native_read && each.byte_at(dpcd::max_lane_count);
        });
    };
    const Report report = run_simulation(config, options);
    if (!report.measured || !report.link) return {};
    habits["rate_bps"] = report.link->rate_bps;
    habits["lanes"] = report.link->lanes;
    habits["payload_bps"] = report.measured->pixel_clock.hz() * 3 * config.video.bpc;
    habits["errors"] = outcome_of(report, config.request.strict).rules;
    return habits;
}

/// A source that crashes has none; its first test says so.
Habits learn_habits(const RunConfig& config, const BatchOptions& batch) {
    Habits habits;
    ProcessPool pool(1, batch.timeout);
    pool.add([&] { return watch_habits(config, batch.source); },
             [&](const JobResult& result) {
                 if (result.end == JobResult::End::bad_input) throw InputError(result.message);
                 const Json& seen = result.value;
                 if (!seen.is_object()) return;
                 habits = {true,
                           seen["rate_bps"],
                           seen["lanes"],
                           seen["payload_bps"],
                           seen["edid_bytes"],
                           seen["edid_times"],
                           seen["hides_edid"],
                           seen["reads_capabilities"],
                           {}};
                 for (const std::string name : seen["errors"]) habits.errors.insert(*rule_named(name));
             });
    while (pool.busy()) pool.step();
    return habits;
}

/// No test changes how these come out, so a fault in them need fail only the first.
bool is_beside_the_tests(Rule rule) {
    const std::array starts{"clock.",     "timing.", "power.",   "level.",
                            "backlight.", "edp.msa", "edp.mvid", "edp.tu"};
    return std::any_of(starts.begin(), starts.end(),
                       [&](const char* start) { return starts_with(rule_info(rule).name, start); });
}

std::string link_text(double rate_bps, int lanes) {
    return fmt::format("{} x {}", lanes, format_quantity(rate_bps, Unit::bit_rate));
}

std::string faults_text(const QualifyTest& test, const Habits& habits, bool strict, const Report& report) {
    std::vector<std::string> faults;
    for (const Finding& finding : report.findings) {
        const bool known = !test.settings.empty() && habits.errors.count(finding.rule) != 0 &&
                           is_beside_the_tests(finding.rule);
        const bool mere_symptom = finding.rule == Rule::link_no_video && !faults.empty();
        if ((finding.severity == Severity::error || strict) && !known && !mere_symptom &&
            faults.size() < most_findings_told)
            faults.push_back(fmt::format("{} ({})", finding.message, name_of(finding.rule)));
    }
    return join(faults, "; ");
}

/// What the end of the AUX log adds to a fault.
std::string last_request_text(const Report& report) {
    if (report.aux->empty()) return "; it made no AUX request";
    const AuxEntry& last = report.aux->back();
    if (last.reply != AuxReply::ack)
        return fmt::format("; its last AUX request was '{}' (reply: {})", last.request,
                           reply_name(last.reply));
    const Finding& first = report.findings.front();
    const bool unanswered =
        first.rule == Rule::link_no_video && !report.frames.empty() && last.end < first.place.time;
    return unanswered ? "; no AUX request followed" : "";
}

Judgement judge_self_refresh(const std::vector<AuxTransaction>& log, bool with_error) {
    bool ever_on = false;
    bool on = false;
    bool cleared = false;
    for (const AuxTransaction& each : log) {
        if (each.wrote(dpcd::self_refresh_control))
            on = (*each.byte_at(dpcd::self_refresh_control) & dpcd::self_refresh_enabled) != 0;
        ever_on |= on;
        cleared |=
            ever_on && each.wrote(dpcd::self_refresh_errors) && each.byte_at(dpcd::self_refresh_errors) != 0;
    }
    if (!ever_on) return {Verdict::skip, "the source never enables self refresh"};
    if (with_error && !cleared) return {Verdict::fail, "it never writes the error bits back to DPCD 2006"};
    if (with_error && on) return {Verdict::fail, "it leaves self refresh enabled in DPCD 170"};
    return {Verdict::pass, ""};
}

Judgement judge_test(const QualifyTest& test, const Habits& habits, bool strict, const Report& report,
                     const std::vector<AuxTransaction>& aux_log) {
    using Also = QualifyTest::Also;
    if (const std::string faults = faults_text(test, habits, strict, report); !faults.empty())
        return {Verdict::fail, faults + last_request_text(report)};
    if (test.also == Also::same_link &&
        (report.link->rate_bps < habits.rate_bps || report.link->lanes < habits.lanes)) {
        return {Verdict::fail, fmt::format("it fell back to {}, though the panel trains at {}",
                                           link_text(report.link->rate_bps, report.link->lanes),
                                           link_text(habits.rate_bps, habits.lanes))};
    }
    if (test.also == Also::refreshes || test.also == Also::answers_error)
        return judge_self_refresh(aux_log, test.also == Also::answers_error);
    if (test.also == Also::dims) {
        const auto ignored = std::find_if(report.findings.begin(), report.findings.end(),
                                          [](const Finding& each) { return each.rule == Rule::edp_dpcd; });
        if (ignored != report.findings.end()) return {Verdict::fail, ignored->message};
        if (!report.result(Rule::backlight_pwm_duty).checked())
            return {Verdict::fail, "the backlight is never lit at a level that the source has set"};
    }
    const EdidReading edid = edid_reading(aux_log);
    if (test.also == Also::same_edid && edid.bytes < habits.edid_bytes) {
        return {Verdict::fail,
                fmt::format("it got only {} of the {} bytes of the EDID that it reads from a polite panel",
                            edid.bytes, habits.edid_bytes)};
    }
    if (test.also == Also::distrusts_edid && habits.hides_edid && edid.times <= habits.edid_times) {
        return {Verdict::skip,
                "the driver neither reads the EDID again nor calls panelsim_use_edid, so what it "
                "makes of a bad one cannot be seen"};
    }
    return {Verdict::pass, ""};
}

SuiteEntry suite_entry(const QualifyTest& test, const RunRequest& request) {
    SuiteEntry entry;
    entry.path = entry.name = test.group + "/" + test.name;
    entry.scenario.case_name = entry.name;
    entry.scenario.description = test.must;
    entry.scenario.tags = {test.group};
    entry.origin = test.origin;
    entry.skip_reason = test.skip_reason;
    RunRequest& own = entry.scenario.request = request;
    own.settings.insert(own.settings.end(), test.settings.begin(), test.settings.end());
    own.power_cycle |= test.power_cycle;
    entry.repeat = request_arguments(own);
    entry.repeat.insert(entry.repeat.begin(), "run");
    return entry;
}

/// What the settings hold fixed, the source no longer has.
Trainer trainer_as_set(const Source& source, const EdpConfig& edp) {
    Trainer trainer = source.trainer;
    trainer.can_sleep = source.obstacle("edp.sleep_after").empty() && edp.script.empty();
    trainer.can_self_refresh &= edp.script.empty();
    trainer.lights_backlight &= edp.script.empty();
    if (edp.rate_bps) trainer.has_rate = [rate = *edp.rate_bps](double bps) { return bps == rate; };
    if (edp.lanes) trainer.has_lanes = [count = *edp.lanes](int lanes) { return lanes == count; };
    return trainer;
}

}  // namespace

Suite qualify_outline() {
    Suite suite;
    for (const QualifyTest& test : qualify_tests({}, {})) suite.push_back(suite_entry(test, {}));
    return suite;
}

Suite qualify_suite(RunRequest request, const BatchOptions& batch) {
    const Source& source = batch.source;
    if (source.link == LinkType::lvds)
        throw InputError(fmt::format("qualify is for eDP, and {} is LVDS", source.name));
    if (source.trainer.is_stand_in) {
        throw InputError(fmt::format(
            "qualify tests link training, and {} has no AUX in its port map, so panelsim trains for it",
            source.name));
    }
    if (request.panel.empty()) {
        const EmbeddedFile& panel = embedded_polite_panel().front();
        const OutputFolder folder(batch.out / "suite");
        folder.write(std::string(panel.path), panel.text);
        request.panel = (folder.path() / panel.path).string();
    }
    const RunConfig config = source.configure(request);
    if (config.panel.link != LinkType::edp)
        throw InputError(fmt::format("qualify is for eDP, and {} is an LVDS panel", config.panel.name));

    const Habits habits = learn_habits(config, batch);
    Suite suite;
    for (QualifyTest test : qualify_tests(habits, trainer_as_set(source, config.edp))) {
        for (const Field& wish : test.wishes) {
            if (config.edp.script.empty() && source.obstacle(wish.key).empty()) test.settings.push_back(wish);
        }
        SuiteEntry& entry = suite.emplace_back(suite_entry(test, request));
        entry.judge = [test, habits, strict = request.strict](const Report& report,
                                                              const std::vector<AuxTransaction>& aux_log) {
            return judge_test(test, habits, strict, report, aux_log);
        };
        try {
            if (entry.skip_reason.empty()) source.configure(entry.scenario.request);
        } catch (const InputError& error) {
            entry.skip_reason = std::string("its settings are refused (") + error.what() + ")";
        }
    }
    return suite;
}

}  // namespace panelsim
