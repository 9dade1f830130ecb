// Stands in for what the library and its sketch use of an Arduino core.
#include <iostream>
#include <vector>

#include "board.h"

inline uint32_t millis() { return ck_sim_now_ms(&board); }
inline void delay(uint32_t ms) { board_sleep_ms(ms); }
inline void delayMicroseconds(unsigned us) { ck_sim_delay_us(&board, us); }

static struct {
    void begin(int) {}
    template <typename T> void print(T value) { std::cout << value; }
    template <typename T> void println(T value) { std::cout << value << '\n'; }
} Serial;

static class TwoWire {
    uint8_t address;
    std::vector<uint8_t> tx, rx;
    size_t taken;

public:
    void begin() { board_init(); }
    void beginTransmission(uint8_t to) { address = to; }
    size_t write(const uint8_t *bytes, size_t length) { return (tx = {bytes, bytes + length}).size(); }
    int read() { return rx.at(taken++); }

    uint8_t endTransmission(bool stop)
    {
        // After a stop, a read has no register to start from.
        std::vector<uint8_t> sent;
        if (stop) {
            sent.swap(tx);
        }
        return stop && ck_sim_transfer(&board, address, sent.data(), sent.size(), nullptr, 0) ? 2 : 0;
    }

    uint8_t requestFrom(uint8_t from, uint8_t length)
    {
        rx.resize(length);
        taken = 0;
        return tx.empty() || ck_sim_transfer(&board, from, tx.data(), tx.size(), rx.data(), length) ? 0 : length;
    }
} Wire;

void setup();
void loop();

int main()
{
    for (setup();; delay(10)) {
        loop();
    }
}
