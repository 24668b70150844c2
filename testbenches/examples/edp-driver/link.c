/* Link training: in full with fallback, or without AUX on a link that has passed before. */
#include "edp_driver.h"

enum { AT_MOST_SWING = 0x04, AT_MOST_PRE_EMPHASIS = 0x20, MOST_TRIES = 5 };

static struct {
    bool known; /* these have passed a training, and the panel still has them */
    unsigned mbps;
    int lanes;
    uint8_t levels[4]; /* DPCD 103 to 106 */
    uint8_t status[6]; /* DPCD 202 to 207 */
} link;

static int nibble(const uint8_t* bytes, int lane) { return bytes[lane / 2] >> 4 * (lane % 2) & 15; }

bool read_status(void) { return dpcd_read(0x202, link.status, sizeof link.status); }

bool all_lanes_have(int bits) {
    for (int lane = 0; lane < link.lanes; ++lane) {
        if ((nibble(link.status, lane) & bits) != bits) return false;
    }
    return true;
}

bool lanes_aligned(void) { return (link.status[2] & 1) != 0; }

static void set_levels(int lane, int swing, int pre_emphasis) {
    panelsim_drive(lane, swing, pre_emphasis);
    link.levels[lane] = swing | (swing == 3 ? AT_MOST_SWING : 0) | pre_emphasis << 3 |
                        (pre_emphasis == 3 ? AT_MOST_PRE_EMPHASIS : 0);
}

static bool follow_requests(void) {
    for (int lane = 0; lane < 4; ++lane) {
        const int request = nibble(link.status + 4, lane);
        const int swing = request & 3;
        set_levels(lane, swing, MIN(request >> 2, 3 - swing));
    }
    return dpcd_write(0x103, link.levels, link.lanes);
}

static bool start_pattern(int tps) {
    uint8_t bytes[5] = {tps == 4 ? 0x07 : 0x20 | tps}; /* TPS4 alone is scrambled */
    memcpy(bytes + 1, link.levels, link.lanes);
    panelsim_pattern(tps);
    return dpcd_write(0x102, bytes, 1 + link.lanes);
}

static bool at_most_swing(void) {
    for (int lane = 0; lane < link.lanes; ++lane) {
        if ((link.levels[lane] & AT_MOST_SWING) == 0) return false;
    }
    return true;
}

static bool recover_clock(void) {
    if (!start_pattern(1)) return false;
    for (int tries = 1, same = 1;; ++tries) {
        panelsim_sleep_us(panel.wait_us == 0 || panel.revision >= 0x14 ? 100 : panel.wait_us);
        if (!read_status()) return false;
        if (all_lanes_have(CLOCK)) return true;
        if (at_most_swing() || same == MOST_TRIES || tries == 2 * MOST_TRIES) return false;

        uint8_t before[4];
        memcpy(before, link.levels, sizeof before);
        if (!follow_requests()) return false;
        same = memcmp(before, link.levels, sizeof before) == 0 ? same + 1 : 1;
    }
}

static bool equalise(void) {
    if (!start_pattern(panel.tps4 ? 4 : panel.tps3 ? 3 : 2)) return false;
    for (int tries = 1;; ++tries) {
        panelsim_sleep_us(panel.wait_us == 0 ? 400 : panel.wait_us);
        if (!read_status() || !all_lanes_have(CLOCK)) return false;
        if (all_lanes_have(TRAINED) && lanes_aligned()) return true;
        if (tries == MOST_TRIES || !follow_requests()) return false;
    }
}

static bool train(int rate, int lanes) {
    link.mbps = panel.mbps[rate];
    link.lanes = lanes;
    if (!dpcd_set(0x101, lanes | panel.enhanced_framing << 7) ||
        !(panel.by_table ? dpcd_set(0x115, rate) : dpcd_set(0x100, panel.mbps[rate] / 270)) ||
        !dpcd_set(0x108, 0x01) || (panel.assr && !dpcd_set(0x10a, 0x01)))
        return false;
    for (int lane = 0; lane < 4; ++lane) set_levels(lane, 0, 0);
    panelsim_stream(panel.enhanced_framing, panel.assr);
    panelsim_link(link.mbps, lanes);

    const bool trained = recover_clock() && equalise();
    const bool ended = dpcd_set(0x102, 0x00);
    panelsim_pattern(0);
    if (!trained || !ended) panelsim_link(0, 0);
    return trained && ended;
}

static bool mode_fits(int rate, int lanes) {
    struct panelsim_mode mode;
    panelsim_get_mode(&mode);
    return (uint64_t)mode.clock_khz * 3 * mode.bpc <= (uint64_t)panel.mbps[rate] * 800 * lanes;
}

static bool train_without_aux(void) {
    panelsim_pattern(1);
    panelsim_link(link.mbps, link.lanes);
    panelsim_sleep_us(500);
    panelsim_pattern(panel.tps3 ? 3 : 2);
    panelsim_sleep_us(500);
    panelsim_pattern(0);
    const bool trained = read_status() && all_lanes_have(TRAINED) && lanes_aligned();
    if (!trained) panelsim_link(0, 0);
    return trained;
}

static bool train_with_fallback(void) {
    for (int lanes = panel.lanes; lanes > 0; lanes /= 2) {
        for (int rate = panel.rates - 1; rate >= 0 && mode_fits(rate, lanes); --rate) {
            if (train(rate, lanes)) return true;
        }
    }
    return false;
}

static bool wake_panel(void) {
    if (!dpcd_set(0x600, 0x01)) return false;
    sleep_ms(1);
    return true;
}

int start_link(void) {
    if (!wake_panel()) return -EIO;
    link.known = (link.known && panel.fast_training && train_without_aux()) || train_with_fallback();
    if (!link.known) return -ENOLINK;
    panelsim_video(1);
    return 0;
}

int start_link_untrained(void) {
    if (!wake_panel()) return -EIO;
    panelsim_link(link.mbps, link.lanes);
    panelsim_video(1);
    return 0;
}

void pause_link(void) {
    panelsim_video(0);
    panelsim_link(0, 0);
}

void stop_link(void) {
    pause_link();
    link.known = false;
}
