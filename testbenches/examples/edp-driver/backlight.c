/* The backlight, at 1 kHz and half its brightness: by the pins, or over AUX where the panel takes only that.
 */
#include "edp_driver.h"

enum { PWM_HZ = 1000, PANEL_PWM_CLOCK_HZ = 27000000 };
enum { BY_PIN_ENABLE = 0x02, BY_AUX_ENABLE = 0x04 };                                          /* DPCD 701 */
enum { BY_PIN_LEVEL = 0x01, BY_AUX_LEVEL = 0x02, TWO_BYTES = 0x04, BY_AUX_FREQUENCY = 0x20 }; /* DPCD 702 */

static bool enable_needs_aux(void) {
    return (panel.backlight[0] & (BY_PIN_ENABLE | BY_AUX_ENABLE)) == BY_AUX_ENABLE;
}

static bool level_needs_aux(void) {
    return (panel.backlight[1] & (BY_PIN_LEVEL | BY_AUX_LEVEL)) == BY_AUX_LEVEL;
}

static void write_level(unsigned level) {
    const bool two_bytes = (panel.backlight[1] & TWO_BYTES) != 0;
    uint8_t bytes[2] = {two_bytes ? level >> 8 : level, level};
    dpcd_write(0x722, bytes, two_bytes ? 2 : 1);
}

static void start_aux_pwm(void) {
    const bool sets_frequency = (panel.backlight[1] & BY_AUX_FREQUENCY) != 0;
    uint8_t resolution[3] = {0}; /* in bits: as it is, its least and its most */
    if (!dpcd_read(0x724, resolution, sizeof resolution)) return;
    const int bits =
        MIN(resolution[sets_frequency ? 2 : 0] & 0x1f, (panel.backlight[1] & TWO_BYTES) != 0 ? 16 : 8);
    if (sets_frequency) {
        const int divider = PANEL_PWM_CLOCK_HZ / PWM_HZ >> bits;
        dpcd_set(0x724, bits);
        dpcd_set(0x728, divider < 1 ? 1 : MIN(divider, 255));
    }
    dpcd_set(0x721, sets_frequency ? 0x0a : 0x02);
    write_level((1U << bits) / 2);
}

static void set_pwm(bool on) {
    if (!level_needs_aux()) {
        panelsim_pwm(1000000000 / PWM_HZ, on ? 500000000 / PWM_HZ : 0);
    } else if (on) {
        start_aux_pwm();
    } else {
        write_level(0);
    }
}

static void set_enable(bool on) {
    if (enable_needs_aux()) {
        dpcd_set(0x720, on);
    } else {
        panelsim_backlight(on);
    }
}

void light_up(void) {
    sleep_ms(30);
    panelsim_vled(1);
    sleep_ms(15);
    set_pwm(true);
    sleep_ms(15);
    set_enable(true);
}

void go_dark(void) {
    set_enable(false);
    sleep_ms(15);
    set_pwm(false);
    sleep_ms(15);
    panelsim_vled(0);
}
