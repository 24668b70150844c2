/* The hardware of an eDP source, for a driver in C99 or C++ that runs in simulated time. See drivers.md.
 *
 * Only sleeping, AUX and stopping the video or the lanes take time, and so does a long run of calls with none
 * of those between them, as in a busy poll. */
#ifndef PANELSIM_DRIVER_H
#define PANELSIM_DRIVER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What you write. */

/* Called once VDD is up, or at once if the driver switches VDD. Returns 0 if it brought the link up. It need
 * not return. */
int panelsim_driver(void);

/* The rest of them are optional. Each is called while the driver sleeps or polls, or after it has returned.
 * None interrupts another, and each may use everything below. */

enum panelsim_hpd_event {
    PANELSIM_HPD_PLUG,  /* high for 100 us, at power-up too */
    PANELSIM_HPD_IRQ,   /* was low for 0.25 to 2 ms */
    PANELSIM_HPD_UNPLUG /* low for longer */
};
void panelsim_driver_hpd(enum panelsim_hpd_event event);

/* For edp.sleep_after: put the panel to sleep, and bring the picture back. The second returns 0 if it did. */
void panelsim_driver_suspend(void);
int panelsim_driver_resume(void);

/* For edp.self_refresh_after: have the panel refresh itself, and take over again. panelsim_driver_hpd may be
 * called between them, and the second even if that has left self refresh. It returns 0 if the video runs. */
void panelsim_driver_self_refresh_enter(void);
int panelsim_driver_self_refresh_exit(void);

/* For --power-cycle, if the driver has SWITCHES: take the panel down. panelsim_driver is then called anew. */
void panelsim_driver_off(void);

/* What you call. */

int panelsim_hpd(void); /* the pin */
void panelsim_sleep_us(unsigned us);
uint64_t panelsim_time_us(void);

/* One request of 3 to 20 bytes, as on the wire, and never repeated. Returns the length of the reply, with its
 * first byte and cut to `capacity`, or -1 if none came whole within 400 us. */
int panelsim_aux(const uint8_t* request, int length, uint8_t* reply, int capacity);

void panelsim_link(unsigned mbps, int lanes); /* 0 lanes: off */
void panelsim_pattern(int tps);               /* 1 to 4; 0: idle */
void panelsim_drive(int lane, int swing, int pre_emphasis);
void panelsim_stream(int enhanced_framing, int assr); /* both start off */
void panelsim_downspread(int on);                     /* 0.5 %; a change restarts the lanes */
void panelsim_video(int on);                          /* off returns once the lanes carry none */

/* Slot 0 or 1 sends this secondary-data packet in each vertical blanking: four header bytes and up to 32 of
 * data, with no parity. The rest are zeros. A length of 0 empties the slot. */
void panelsim_packet(int slot, const uint8_t* bytes, int length);
void panelsim_colour_by_packet(int on);   /* MISC1 bit 6; it starts off */
void panelsim_frame_crc(uint16_t crc[3]); /* of the picture's red, green and blue, for a VSC packet */

/* The mode that the video has: --mode, with the video.* settings. */
struct panelsim_mode {
    uint32_t clock_khz;
    int h_active, h_sync_start, h_sync_end, h_total;
    int v_active, v_sync_start, v_sync_end, v_total;
    int h_sync_positive, v_sync_positive;
    int bpc;
};
void panelsim_get_mode(struct panelsim_mode* mode);

/* Hands over the EDID as the driver has read it, before the lanes start. It is checked, and the mode is taken
 * from it, unless --mode names another. */
void panelsim_use_edid(const uint8_t* edid, int length);

/* Each needs its name under SWITCHES in panelsim_add_driver. All start off. */
void panelsim_vdd(int on);
void panelsim_vled(int on);                              /* the backlight's supply */
void panelsim_pwm(unsigned period_ns, unsigned high_ns); /* 0 high: off */
void panelsim_backlight(int on);

#ifdef __cplusplus
}
#endif

#endif
