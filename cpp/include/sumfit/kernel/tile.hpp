// What a convolution back end is given, and what it offers.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>

#include "control.hpp"

namespace sumfit::detail {

/// A convolution of two non-empty sets that fits one transform. Its result is ORed into `bits` or
/// added to `counts`, whichever is not empty, and dropped past the end.
struct Tile {
    std::span<const std::uint64_t> a;
    std::span<const std::uint64_t> b;
    std::span<std::uint64_t> bits;
    std::span<std::uint32_t> counts;

    [[nodiscard]] std::size_t words() const { return a.size() + b.size(); }
    [[nodiscard]] bool is_square() const { return a.data() == b.data() && a.size() == b.size(); }
    [[nodiscard]] std::size_t words_kept() const {
        return std::min(words(), std::max(bits.size(), counts.size() / 64));
    }
};

/// Polls a fixed amount of work in portions, so that the work counted is the same however a back
/// end divides the job. Safe on any thread.
class Pace {
public:
    Pace(Control& control, Work total, std::size_t tiles)
        : control_(control),
          left_(static_cast<std::int64_t>(total)),
          per_tile_(total / static_cast<Work>(tiles)) {}

    /// Reports that `share` of one tile is done.
    void advance(double share) {
        const auto wanted = static_cast<std::int64_t>(share * per_tile_);
        spend(std::min(wanted, left_.fetch_sub(wanted, std::memory_order_relaxed)));
    }
    void finish() { spend(left_.exchange(0)); }

    /// Throws if the run must end.
    void check() {
        or_stop([&] { control_.check(); });
    }

    /// True once any thread has thrown. Only one thread sees Ctrl-C, so the others look here.
    [[nodiscard]] bool stopped() const { return stopped_.load(std::memory_order_relaxed); }

private:
    void spend(std::int64_t units) {
        // Control::poll adds one unit itself.
        if (units > 0) or_stop([&] { control_.poll(static_cast<Work>(units - 1)); });
    }

    template <class Poll>
    void or_stop(const Poll& poll) {
        try {
            poll();
        } catch (...) {
            stopped_ = true;
            throw;
        }
    }

    Control& control_;
    std::atomic<std::int64_t> left_;
    Work per_tile_;
    std::atomic<bool> stopped_{false};
};

struct Backend {
    const char* name;
    std::size_t max_words;  ///< of a tile
    /// What a tile of this many words allocates.
    std::size_t (*bytes)(std::size_t words, unsigned threads);
    void (*convolve)(const Tile&, unsigned threads, Control&, Pace&);
};

/// Set by any translation unit that has pocketfft. Looking it up at run time keeps every inline
/// function the same in units with and without that header.
inline std::atomic<const Backend*> pocketfft_backend{nullptr};

}  // namespace sumfit::detail
