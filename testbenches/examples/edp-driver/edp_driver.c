/* A whole eDP driver. Here are its power-up, HPD interrupts, sleep and power-down. */
#include "edp_driver.h"

static bool wants_picture; /* and so HPD is of interest */

static int probe_and_start(void) {
    if (!read_capabilities()) return -EIO;
    read_edid();
    return start_link();
}

static int show(int status) {
    wants_picture = status == 0;
    if (wants_picture) light_up();
    return status;
}

int panelsim_driver(void) {
    enum { HPD_WAIT_US = 210000 }; /* T3, and the supply's rise */
    panelsim_vdd(1);
    for (const uint64_t start = panelsim_time_us(); !panelsim_hpd(); sleep_ms(1)) {
        if (panelsim_time_us() - start > HPD_WAIT_US) return -ETIMEDOUT;
    }
    const int status = probe_and_start();
    return show(status);
}

void panelsim_driver_hpd(enum panelsim_hpd_event event) {
    if (!wants_picture) return;
    if (event == PANELSIM_HPD_IRQ && serve_self_refresh()) return;
    if (event == PANELSIM_HPD_IRQ && read_status() && all_lanes_have(TRAINED) && lanes_aligned()) return;
    stop_link();
    if (event == PANELSIM_HPD_IRQ) start_link();
    if (event == PANELSIM_HPD_UNPLUG) forget_self_refresh();
    if (event == PANELSIM_HPD_PLUG) probe_and_start();
}

void panelsim_driver_suspend(void) {
    wants_picture = false;
    go_dark();
    panelsim_video(0);
    dpcd_set(0x600, 0x02);
    pause_link();
}

int panelsim_driver_resume(void) {
    const int status = start_link();
    return show(status);
}

void panelsim_driver_off(void) {
    panelsim_driver_suspend();
    stop_link();
    forget_self_refresh();
    sleep_ms(10);
    panelsim_vdd(0);
}
