/* What the panel can do. */
#include "edp_driver.h"

struct capabilities panel;

static bool read_rates(const uint8_t* caps, int edp_revision) {
    static const unsigned standard[] = {1620, 2700, 5400, 8100};
    uint8_t table[16] = {0};
    if (edp_revision >= 3 && !dpcd_read(0x010, table, sizeof table)) return false;

    panel.rates = 0;
    for (int i = 0; i < 16 && (table[i] | table[i + 1]) != 0; i += 2)
        panel.mbps[panel.rates++] = (table[i] | table[i + 1] << 8) / 5;
    panel.by_table = panel.rates > 0;
    for (int i = 0; !panel.by_table && i < 4 && standard[i] <= caps[1] * 270U; ++i)
        panel.mbps[panel.rates++] = standard[i];
    return panel.rates > 0;
}

/* The copy at 2200 is the true one, unless it is of a lower revision. */
static bool read_extended(uint8_t* caps) {
    uint8_t extended[15] = {0};
    if (!dpcd_read(0x2200, extended, sizeof extended)) return false;
    if (extended[0] >= caps[0]) memcpy(caps, extended, sizeof extended);
    return true;
}

bool read_capabilities(void) {
    uint8_t caps[16] = {0};
    uint8_t edp[3] = {0};
    if (!dpcd_read(0x000, caps, sizeof caps)) return false;
    if ((caps[0x0e] & 0x80) != 0 && !read_extended(caps)) return false;
    if ((caps[0x0d] & 0x08) != 0 && !dpcd_read(0x700, edp, sizeof edp)) return false;
    panel.revision = caps[0];
    panel.lanes = MIN(caps[2] & 0x1f, 4);
    panel.tps3 = (caps[2] & 0x40) != 0;
    panel.tps4 = (caps[3] & 0x80) != 0 && panel.revision >= 0x14;
    panel.fast_training = (caps[3] & 0x40) != 0;
    panel.enhanced_framing = (caps[2] & 0x80) != 0;
    panel.assr = (caps[0x0d] & 0x01) != 0;
    panel.wait_us = MIN(caps[0x0e] & 0x7f, 4) * 4000;
    memcpy(panel.backlight, edp + 1, sizeof panel.backlight);
    return read_rates(caps, edp[0]);
}
