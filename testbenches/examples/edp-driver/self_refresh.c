/* Self refresh, version 1, with the link off. */
#include "edp_driver.h"

enum { ENABLE = 0x01, VERIFY_CRC = 0x04, FRAME_CAPTURE = 0x08 };                 /* DPCD 170 */
enum { INACTIVE = 0, SHOWS_BUFFER = 2, RESYNCHRONISES = 4, INTERNAL_ERROR = 7 }; /* DPCD 2008 */
enum { MOST_FRAMES_TO_FOLLOW = 20 };

static struct {
    bool enabled;
    bool lanes_off;
    bool needs_training;
} refresh;

static void send_vsc(bool active) {
    uint8_t packet[12] = {0x00, 0x07, 0x02, 0x08, 0, active ? 0x05 : 0x00};
    uint16_t crc[3] = {0};
    if (active) panelsim_frame_crc(crc);
    for (int colour = 0; colour < 3; ++colour) {
        packet[6 + 2 * colour] = crc[colour];
        packet[7 + 2 * colour] = crc[colour] >> 8;
    }
    panelsim_packet(0, packet, sizeof packet);
}

/* Polls once a frame until the panel is in one of `states`, which has a bit for each. */
static bool await_state(unsigned states) {
    struct panelsim_mode mode;
    panelsim_get_mode(&mode);
    for (int frames = 0; frames < MOST_FRAMES_TO_FOLLOW; ++frames) {
        uint8_t state = 0;
        panelsim_sleep_us(1000ULL * mode.h_total * mode.v_total / mode.clock_khz);
        if (!dpcd_read(0x2008, &state, 1) || (state & 7) == INTERNAL_ERROR) return false;
        if ((states >> (state & 7) & 1) != 0) return true;
    }
    return false;
}

static bool setup_fits_blanking(unsigned setup_us) {
    struct panelsim_mode mode;
    panelsim_get_mode(&mode);
    const uint64_t line = 1000ULL * mode.h_total;
    const int setup_lines = ((uint64_t)setup_us * mode.clock_khz + line - 1) / line;
    return setup_lines < mode.v_total - mode.v_active;
}

/* The panel has the video again before it is told to drop its buffer. */
static int leave(bool for_good) {
    int result = 0;
    send_vsc(false);
    if (refresh.lanes_off) result = refresh.needs_training ? start_link() : start_link_untrained();
    refresh.lanes_off = false;
    if (!await_state(1 << INACTIVE | 1 << RESYNCHRONISES) || for_good)
        refresh.enabled = !dpcd_set(0x170, 0x00);
    return result;
}

void panelsim_driver_self_refresh_enter(void) {
    uint8_t offer[2] = {0};
    if (!dpcd_read(0x070, offer, sizeof offer) || offer[0] == 0) return;
    const int setup_code = offer[1] >> 1 & 7;
    if (setup_code == 7) return;
    const uint8_t options = VERIFY_CRC | (setup_fits_blanking(330 - 55 * setup_code) ? 0 : FRAME_CAPTURE);
    refresh.needs_training = (offer[1] & 1) == 0;
    refresh.enabled = dpcd_set(0x170, options) && dpcd_set(0x170, options | ENABLE);
    if (!refresh.enabled) return;

    send_vsc(true);
    refresh.lanes_off = await_state(1 << SHOWS_BUFFER);
    if (refresh.lanes_off) pause_link();
}

int panelsim_driver_self_refresh_exit(void) { return refresh.enabled ? leave(false) : 0; }

bool serve_self_refresh(void) {
    uint8_t status[3] = {0}; /* DPCD 2006 to 2008 */
    if (!refresh.enabled || !dpcd_read(0x2006, status, sizeof status)) return refresh.lanes_off;
    if (status[0] != 0) dpcd_set(0x2006, status[0]);
    if (status[0] != 0 || (status[2] & 7) == INTERNAL_ERROR) leave(true);
    return refresh.lanes_off;
}

void forget_self_refresh(void) {
    refresh.enabled = refresh.lanes_off = false;
    panelsim_packet(0, NULL, 0);
}
