#include "sim/batch/qualify/tests.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/text.h"
#include "sim/io/terminal_text.h"

namespace panelsim {
namespace {

using Also = QualifyTest::Also;

constexpr const char* linux_aux = "Linux, drm_dp_helper.c";
constexpr const char* linux_edid = "Linux, drm_edid.c";
constexpr const char* linux_training = "Linux, i915's intel_dp_link_training.c";
constexpr const char* linux_dpcd = "Linux, drm_dp.h";
constexpr const char* public_cores = "the hamsternz and Parretto DisplayPort cores";
constexpr const char* linux_fast_training = "Linux's analogix and tegra drivers";
constexpr const char* linux_self_refresh = "Linux's i915 and analogix drivers";
constexpr const char* recording = "a public recording of a notebook panel's AUX";

std::string gigabits(double bps) { return spell_quantity(bps, Unit::bit_rate); }

class TestMaker {
public:
    TestMaker(const Habits& habits, const Trainer& trainer) : m_habits(habits), m_trainer(trainer) {}

    std::vector<QualifyTest> make() {
        m_group = "polite";
        add("panel", "bring up the picture on a panel that does nothing odd", linux_training, "");
        m_group = "aux";
        add_bad_replies();
        add_reply_timing();
        m_group = "edid";
        add_edid();
        m_group = "hpd";
        add_hpd();
        m_group = "training";
        add_waits_and_levels();
        add_fallbacks();
        add_capabilities();
        add_hbr3();
        m_group = "afterwards";
        add_afterwards();
        add_sleep();
        m_group = "packets";
        add_packets();
        m_group = "backlight";
        add_backlight();
        m_group = "self-refresh";
        add_self_refresh();
        return m_tests;
    }

private:
    /// `fields` are the panel's `edp.*`, with spaces between them.
    QualifyTest& add(const std::string& name, const std::string& must, const char* origin,
                     const std::string& fields, Also also = Also::nothing) {
        QualifyTest test{m_group, name, "The source must " + must + ".", origin, {}, also, {}};
        for (const std::string& field : split_words(fields))
            test.settings.push_back(parse_setting("panel.edp." + field));
        if (!m_tests.empty() && !m_habits.shows_picture)
            test.skip_reason = "the source shows no picture even on a polite panel";
        return m_tests.emplace_back(test);
    }

    /// Of the test last added.
    void needs(bool met, const std::string& otherwise) {
        if (!met && m_tests.back().skip_reason.empty()) m_tests.back().skip_reason = otherwise;
    }

    /// Adds to the test last added.
    void set(const std::string& settings) {
        for (const std::string& setting : split_words(settings))
            m_tests.back().settings.push_back(parse_setting(setting));
    }

    void wish(const char* setting) { m_tests.back().wishes.push_back(parse_setting(setting)); }

    void needs_link(double rate_bps, int lanes) {
        needs(m_trainer.has_rate(rate_bps), "the source cannot be set to " + gigabits(rate_bps));
        needs(m_trainer.has_lanes(lanes), "the source cannot be set to " + counted(lanes, "lane"));
        needs(m_habits.payload_bps <= rate_bps * lanes * 0.8,
              fmt::format("the mode does not fit {} at {}", counted(lanes, "lane"), gigabits(rate_bps)));
    }

    void needs_rate_above(double rate_bps) {
        needs(m_habits.rate_bps > rate_bps,
              fmt::format("the source takes {} by itself", gigabits(m_habits.rate_bps)));
        needs_link(rate_bps, m_habits.lanes);
    }

    void needs_lanes_above(int lanes) {
        needs(m_habits.lanes > lanes,
              fmt::format("the source takes {} by itself", counted(m_habits.lanes, "lane")));
        needs_link(m_habits.rate_bps, lanes);
    }

    /// The highest that the source has below its own choice, or else the lowest that there is.
    double lower_rate() const {
        double lower = standard_link_rates_bps.front();
        for (const double rate : standard_link_rates_bps) {
            if (rate < m_habits.rate_bps && m_trainer.has_rate(rate)) lower = rate;
        }
        return lower;
    }

    void add_bad_replies() {
        add("no-reply", "repeat its first request when that gets no reply", linux_aux, "bad_reply=silent");
        add("no-reply-in-training", "repeat a status read that gets no reply, or train again", linux_aux,
            "bad_reply=silent bad_reply_to=202");
        add("no-reply-to-a-write", "repeat a write that gets no reply", linux_aux,
            "bad_reply=silent bad_reply_to=101", Also::same_link);
        add("corrupt-reply", "take a reply that breaks off within a byte for none, and ask again", linux_aux,
            "bad_reply=corrupt");
        add("short-read", "ask again when a read of the capabilities brings fewer bytes than it asked for",
            linux_aux, "bad_reply=short bad_reply_to=002");
        needs(m_habits.reads_capabilities, "the source does not read the capabilities");
        add("seven-defers", "repeat a deferred request at least seven times", linux_aux,
            "bad_reply=defer bad_reply_to=102 bad_replies=7");
        add("defer-everything", "repeat every kind of request when it is deferred", linux_aux, "defers=2");
    }

    void add_reply_timing() {
        const auto add_timing = [&](const char* name, const char* must, const char* origin,
                                    const char* field) {
            add(name, must, origin, field);
            needs(m_trainer.has_aux_receiver, "the AUX receiver is panelsim's, not the source's");
        };
        add_timing("soonest-reply", "hear a reply that begins 1.5 us after its request", recording,
                   "reply_delay=1.5us");
        add_timing("latest-reply", "wait for a reply that begins 300 us after its request", public_cores,
                   "reply_delay=300us");
        add_timing("fastest-bits", "read a reply with half-bits of 0.4 us", linux_aux,
                   "reply_half_bit=400ns");
        add_timing("slowest-bits", "read a reply with half-bits of 0.6 us", linux_aux,
                   "reply_half_bit=600ns");
        add_timing("short-preamble", "read a reply that opens with only 19 zeros", recording,
                   "reply_zeros=19");
    }

    void add_edid() {
        const auto add_i2c = [&](const char* name, const char* must, const char* origin, const char* fields,
                                 Also also = Also::nothing) {
            add(name, must, origin, fields, also);
            needs(m_habits.edid_bytes > 0, "the source does not read the EDID");
        };
        add_i2c("i2c-defer", "repeat an I2C request, or ask for a write's status, after an I2C DEFER",
                linux_aux, "i2c_defers=3", Also::same_edid);
        add_i2c("i2c-nack", "read the EDID again after an I2C NACK, or go on with its own mode", linux_edid,
                "bad_reply=i2c_nack");
        add_i2c("none", "go on with its own mode when every I2C request gets a NACK", linux_edid,
                "bad_reply=i2c_nack bad_replies=1000000");
        add_i2c("short-reads", "ask for the rest when an I2C read brings fewer bytes than it asked for",
                linux_aux, "i2c_read_size=5", Also::same_edid);
        add_i2c("bad-once",
                "take no mode from an EDID whose checksum is wrong, but read it again or go on with its own",
                linux_edid, "edid_errors=1", Also::distrusts_edid);
        add_i2c("bad-always",
                "stop asking for an EDID whose checksum stays wrong, and go on with its own mode", linux_edid,
                "edid_errors=1000000", Also::distrusts_edid);
        add_i2c("many-blocks",
                "read an EDID of eight blocks with the segment pointer, or leave the later ones", linux_edid,
                "edid_blocks=8");
    }

    void add_hpd() {
        add("late", "wait for an HPD that comes 200 ms after VDD", "Linux, panel-edp.c and intel_pps.c (T3)",
            "hpd_delay=200ms");
        add("glitch", "keep the video running when HPD dips for 100 us", public_cores, "hpd_pulse=100us");
        add("interrupt", "keep the video running after an HPD interrupt when the status shows nothing wrong",
            public_cores, "hpd_pulse=750us");
        add("unplug", "set up and train the link anew after HPD was low for 10 ms", public_cores,
            "hpd_pulse=10ms");
    }

    void add_waits_and_levels() {
        for (int code = 1; code <= 4; ++code) {
            add(fmt::format("wait-{}ms", 4 * code),
                fmt::format("wait {} ms before it reads the status when DPCD 00E is {}", 4 * code, code),
                linux_aux, fmt::format("training_wait={}", code), Also::same_link);
        }
        const auto needs_levels = [&](bool swing, bool pre_emphasis) {
            needs(!swing || m_trainer.sets_swing, "the source has no output for its swing");
            needs(!pre_emphasis || m_trainer.sets_pre_emphasis,
                  "the source has no output for its pre-emphasis");
        };
        for (int swing = 0; swing <= 3; ++swing) {
            for (int pre_emphasis = swing == 0 ? 1 : 0; swing + pre_emphasis <= 3; ++pre_emphasis) {
                add(fmt::format("swing-{}-pre-emphasis-{}", swing, pre_emphasis),
                    fmt::format("drive swing {} with pre-emphasis {} when asked to, or say at level 2 that "
                                "it has no more",
                                swing, pre_emphasis),
                    linux_training, fmt::format("wants_swing={} wants_pre_emphasis={}", swing, pre_emphasis),
                    Also::same_link);
                needs_levels(swing > 0, pre_emphasis > 0);
            }
        }
        add("levels-by-lane", "give each lane at least the levels that it asks for", linux_training,
            "wants_swing=0,1,0,1 wants_pre_emphasis=0,1,2,0", Also::same_link);
        needs_levels(true, true);
        needs(m_habits.lanes > 1, "the source takes 1 lane by itself");
    }

    void add_fallbacks() {
        const std::string lower = gigabits(lower_rate());
        add("stuck-at-least-swing",
            "fall back to a lower rate when the panel finds no clock and keeps asking for swing 0",
            linux_training, "stuck_swing=0 no_clock_above=" + lower);
        needs_rate_above(lower_rate());
        add("stuck-at-most-swing", "fall back to a lower rate when the panel finds no clock even at swing 3",
            linux_training, "stuck_swing=3 no_clock_above=" + lower);
        needs_rate_above(lower_rate());
        add("never-equalises", "fall back to a lower rate when the panel never equalises at the top one",
            linux_training, "no_equalisation_above=" + lower);
        needs_rate_above(lower_rate());
        add("bad-last-lane", "fall back to fewer lanes when the last one never equalises at any rate",
            linux_training, fmt::format("never_equalises={}", std::max(m_habits.lanes - 1, 0)));
        needs_lanes_above(std::max(m_habits.lanes / 2, 1));
    }

    void add_capabilities() {
        for (const int lanes : {2, 1}) {
            add(fmt::format("{}-lane-panel", lanes),
                fmt::format("use no more than {} when DPCD 002 offers no more", counted(lanes, "lane")),
                linux_dpcd, fmt::format("lanes={}", lanes));
            needs_lanes_above(lanes);
        }
        for (const double rate : {2.7e9, 1.62e9}) {
            add(gigabits(rate) + "-panel",
                fmt::format("go no faster than {} when DPCD 001 offers no more", gigabits(rate)), linux_dpcd,
                "max_rate=" + gigabits(rate));
            needs_rate_above(rate);
        }
        add("rate-table-only", "pick its rate from the table, through DPCD 115, when DPCD 001 is zero",
            linux_training,
            "rate_table_only=true max_rate=5.4Gbps rates=1.62Gbps,2.16Gbps,2.7Gbps,4.32Gbps,5.4Gbps");
        // A panel that takes 5.4 Gbit/s must have TPS3.
        add("no-tps3", "equalise with TPS2 when the panel has no TPS3", linux_training,
            "tps3=false max_rate=2.7Gbps");
        needs_link(std::min(m_habits.rate_bps, 2.7e9), m_habits.lanes);
        add("no-enhanced-framing", "use default framing when the panel has no other", linux_dpcd,
            "enhanced_framing=false");
        add("no-assr", "use the standard scrambler seed when the panel has no ASSR", linux_dpcd,
            "assr=false");
    }

    void add_hbr3() {
        add("hbr3-panel", "train a panel that offers 8.1 Gbit/s and TPS4, with those or without",
            linux_training, "max_rate=8.1Gbps tps4=true");
        add("hbr3-without-tps4", "equalise with TPS3 when a panel that offers 8.1 Gbit/s has no TPS4",
            linux_training, "max_rate=8.1Gbps tps4=false");
        add("extended-capabilities", "train a panel that shows DPCD 1.4, 8.1 Gbit/s and TPS4 only at 2200",
            linux_aux, "max_rate=8.1Gbps tps4=true extended_capabilities=true", Also::same_link);
    }

    void add_afterwards() {
        for (const auto& [loss, what] : {std::pair{"clock", "its last lane's clock"},
                                         {"equalisation", "its equalisation"},
                                         {"symbol_lock", "its last lane's symbol lock"},
                                         {"alignment", "the lanes' alignment"}}) {
            std::string name = fmt::format("loses-{}", loss);
            std::replace(name.begin(), name.end(), '_', '-');
            add(name, fmt::format("train again when the panel interrupts, having lost only {}", what),
                linux_aux, fmt::format("lose_lock_after=1ms loses={}", loss));
        }
        add("found-asleep", "wake, through DPCD 600, a panel that was left asleep and takes 1 ms to answer",
            "Linux's i915 and amdgpu, and U-Boot", "starts_asleep=true wake_time=1ms");
    }

    void add_sleep() {
        const auto add_wake = [&](const char* name, const char* must, const char* origin,
                                  const char* fields) {
            add(name, must, origin, fields);
            set("edp.sleep_after=1ms");
            wish("edp.fast_training=true");
            needs(m_trainer.can_sleep,
                  "the source cannot be asked to sleep, as a driver with panelsim_driver_suspend can");
        };
        add_wake("sleep-and-wake",
                 "wake the panel, which takes 1 ms to answer, and train again after putting it to sleep",
                 "Linux's i915 and amdgpu, and U-Boot", "wake_time=1ms fast_training=false");
        add_wake("fast-training",
                 "train again after sleep, in full or without AUX, at the levels that the panel needs",
                 linux_fast_training, "fast_training=true wants_swing=1");
        needs(m_trainer.sets_swing, "the source has no output for its swing");
    }

    void add_packets() {
        add("offered",
            "describe its stream rightly, by the MSA or by packets, to a panel that takes VSC and "
            "adaptive-sync packets",
            "Linux's i915 and amdgpu", "vsc=true adaptive_sync=true");
        wish("edp.vsc=true");
        wish("edp.adaptive_sync=force");
    }

    void add_backlight() {
        const auto add_lit = [&](const char* name, const char* must, const char* fields) {
            add(name, must, linux_aux, fields, Also::dims);
            set("panel.backlight.type=led panel.backlight.pwm_duty.min=5% "
                "panel.power.backlight_to_video_off.min=0ms");
            m_tests.back().power_cycle = true;
            needs(m_trainer.lights_backlight, "the source does not switch the backlight");
        };
        add_lit("aux-only",
                "switch and dim the backlight through the DPCD when the panel has no pins for that",
                "aux_backlight=only");
        add_lit("level-only",
                "dim the backlight through the DPCD and switch it by its pin when DPCD 701 and 702 say so",
                "aux_backlight=level");
        add_lit("one-byte-level", "put the whole level in DPCD 722 when the panel takes one byte",
                "aux_backlight=only backlight_bits=8");
    }

    void add_self_refresh() {
        const auto add_break = [&](const char* name, const char* must, const std::string& fields, Also also) {
            add(name, must, linux_self_refresh, fields, also);
            set("edp.self_refresh_after=1ms edp.self_refresh_for=10ms");
            needs(m_trainer.can_self_refresh,
                  "the source cannot be asked to enter self refresh, as a driver with "
                  "panelsim_driver_self_refresh_enter can");
        };
        add_break("not-offered", "keep the video running when the panel has no self refresh",
                  "self_refresh=false", Also::nothing);
        add_break("trains-on-exit",
                  "stop the video only once the panel shows its buffer, and train before it comes back",
                  "self_refresh=true self_refresh_training=true", Also::refreshes);
        add_break("no-training-on-exit",
                  "end self refresh with a VSC packet on a panel that needs no training for that",
                  "self_refresh=true self_refresh_training=false", Also::refreshes);
        add_break(
            "error",
            "clear DPCD 2006, switch self refresh off and send video when the panel interrupts with an error",
            "self_refresh=true self_refresh_error=storage", Also::answers_error);
    }

    const Habits& m_habits;
    const Trainer& m_trainer;
    std::string m_group;
    std::vector<QualifyTest> m_tests;
};

}  // namespace

std::vector<QualifyTest> qualify_tests(const Habits& habits, const Trainer& trainer) {
    return TestMaker(habits, trainer).make();
}

}  // namespace panelsim
