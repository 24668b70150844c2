#include "models/edp/sdp.h"

#include <array>

namespace panelsim {
namespace {

constexpr std::size_t header_blocks = 4;
constexpr std::size_t most_blocks = 12;

/// In GF(16), modulo x^4 + x + 1.
unsigned doubled(unsigned nibble) { return (nibble << 1 & 15) ^ (nibble >> 3) * 3; }

/// Each block with its parity byte last, as far as whole pairs of them came.
std::vector<std::vector<std::uint8_t>> unmixed_blocks(const std::vector<std::vector<std::uint8_t>>& lanes) {
    std::vector<std::vector<std::uint8_t>> blocks;
    std::vector<std::size_t> taken(lanes.size());
    while (blocks.size() < most_blocks) {
        const std::size_t size = blocks.size() < header_blocks ? 2 : 5;
        std::array<std::vector<std::uint8_t>, 2> pair;
        for (std::size_t odd = 0; odd < 2; ++odd) {
            const std::size_t lane = (blocks.size() + odd) % lanes.size();
            if (taken[lane] + size > lanes[lane].size()) return blocks;
            const std::uint8_t* first = lanes[lane].data() + taken[lane];
            pair[odd].assign(first, first + size);
            taken[lane] += size;
        }
        for (std::size_t i = 0; i < size; ++i) {
            const unsigned first = pair[0][i];
            const unsigned second = pair[1][i];
            pair[0][i] = (second & 0xf0) | (first & 15);
            pair[1][i] = lanes.size() == 1 ? (second & 15) << 4 | first >> 4 : (first & 0xf0) | (second & 15);
        }
        blocks.insert(blocks.end(), pair.begin(), pair.end());
    }
    return blocks;
}

}  // namespace

std::uint8_t sdp_parity(const std::vector<std::uint8_t>& bytes) {
    // The remainder of the division by x^2 + 3x + 2
    unsigned linear = 0;
    unsigned constant = 0;
    for (const unsigned byte : bytes) {
        for (const unsigned nibble : {byte & 15, byte >> 4}) {
            const unsigned quotient = nibble ^ linear;
            linear = constant ^ doubled(quotient) ^ quotient;
            constant = doubled(quotient);
        }
    }
    return static_cast<std::uint8_t>(constant << 4 | linear);
}

Sdp Sdp::from_lanes(const std::vector<std::vector<std::uint8_t>>& lanes) {
    std::vector<std::vector<std::uint8_t>> blocks = unmixed_blocks(lanes);
    Sdp packet;
    if (blocks.size() < header_blocks) return packet;
    packet.header_sound = true;
    packet.type = blocks[1][0];
    packet.revision = blocks[2][0] & 31;
    packet.length = blocks[3][0] & 63;
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        std::vector<std::uint8_t>& block = blocks[index];
        const std::uint8_t parity = block.back();
        block.pop_back();
        (index < header_blocks ? packet.header_sound : packet.data_sound) &= sdp_parity(block) == parity;
        if (index >= header_blocks) packet.data.insert(packet.data.end(), block.begin(), block.end());
    }
    return packet;
}

}  // namespace panelsim
