/* AUX requests with their repeats, and the EDID that is read through them. */
#include "edp_driver.h"

enum { I2C_WRITE = 0, I2C_READ = 1, I2C_WRITE_STATUS = 2, MOT = 4, NATIVE_WRITE = 8, NATIVE_READ = 9 };
enum { ACK = 0x00, DEFER = 0x20, I2C_DEFER = 0x80 };
enum { MOST_DEFERS = 32, MOST_BAD_REPLIES = 3 };

/* Returns the number of bytes transferred, which only an I2C read may leave short, or an error. */
static int transfer(int command, int address, uint8_t* data, int length) {
    const bool reads = (command & 1) != 0;
    uint8_t request[20] = {command << 4 | address >> 16, address >> 8, address, length - 1};
    int size = length == 0 ? 3 : reads ? 4 : 4 + length;
    if (size > 4) memcpy(request + 4, data, length);

    for (int defers = 0, bad = 0; defers <= MOST_DEFERS && bad <= MOST_BAD_REPLIES; panelsim_sleep_us(500)) {
        uint8_t reply[17] = {0};
        const int got = panelsim_aux(request, size, reply, sizeof reply) - 1;
        if (got < 0 || (reply[0] == ACK && command == NATIVE_READ && got < length)) {
            ++bad;
        } else if (reply[0] == ACK) {
            if (reads && length > 0) memcpy(data, reply + 1, MIN(got, length));
            return reads ? MIN(got, length) : length;
        } else if (reply[0] == DEFER || reply[0] == I2C_DEFER) {
            ++defers;
            /* The panel has the write, and must not get it twice. */
            if (reply[0] == I2C_DEFER && !reads) {
                request[0] |= I2C_WRITE_STATUS << 4;
                size = 3;
            }
        } else {
            return -EIO;
        }
    }
    return -ETIMEDOUT;
}

bool dpcd_read(int address, uint8_t* data, int length) {
    return transfer(NATIVE_READ, address, data, length) == length;
}

bool dpcd_write(int address, uint8_t* data, int length) {
    return transfer(NATIVE_WRITE, address, data, length) == length;
}

bool dpcd_set(int address, uint8_t value) { return dpcd_write(address, &value, 1); }

/* EDID */

enum { BLOCK = 128, MOST_BLOCKS = 4, EDID_TRIES = 4 };

static bool read_edid_block(int number, uint8_t* block) {
    uint8_t segment = number / 2;
    uint8_t offset = number % 2 * BLOCK;
    bool ok = (segment == 0 || transfer(I2C_WRITE | MOT, 0x30, &segment, 1) == 1) &&
              transfer(I2C_WRITE | MOT, 0x50, &offset, 1) == 1;
    for (int done = 0, got = 0; ok && done < BLOCK; done += got) {
        got = transfer(I2C_READ | MOT, 0x50, block + done, MIN(16, BLOCK - done));
        ok = got > 0;
    }
    transfer(I2C_READ, 0x50, NULL, 0);

    uint8_t sum = 0;
    for (int i = 0; ok && i < BLOCK; ++i) sum += block[i];
    return ok && sum == 0;
}

/* Without a sound EDID, the mode stays the one that the board was given. */
void read_edid(void) {
    uint8_t edid[MOST_BLOCKS][BLOCK] = {{0}};
    for (int tries = 0; tries < EDID_TRIES; ++tries) {
        bool ok = read_edid_block(0, edid[0]);
        const int blocks = MIN(1 + edid[0][126], MOST_BLOCKS);
        for (int number = 1; ok && number < blocks; ++number) ok = read_edid_block(number, edid[number]);
        if (!ok) continue;
        panelsim_use_edid(edid[0], blocks * BLOCK);
        return;
    }
}
