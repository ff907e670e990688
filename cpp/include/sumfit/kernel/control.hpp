// The one object that every long loop polls: time limit, memory limit, interruption, progress.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

#include "cpu.hpp"
#include "memory.hpp"

namespace sumfit {

/// Counted effort, about a nanosecond a unit. It is computed from sizes, never from a clock, so
/// decisions based on it are the same on every machine.
using Work = double;
inline constexpr Work unlimited = std::numeric_limits<Work>::infinity();

/// Thrown by Control::poll once the time limit has passed.
class TimeUp : public std::runtime_error {
public:
    TimeUp() : std::runtime_error("the time limit was reached") {}
};

struct Limits {
    double seconds = std::numeric_limits<double>::infinity();
    std::size_t bytes = std::numeric_limits<std::size_t>::max();
    unsigned threads = 0;  ///< 0: one for each core that CPU affinity allows
};

class Control {
public:
    /// Gets the fraction of the current stage that is done, about twenty times a second, on the
    /// thread that made the Control. Whatever it throws ends the run.
    using Observer = std::function<void(double)>;

    explicit Control(Limits limits = {}, Observer observer = {})
        : limits_(limits),
          ledger_(std::make_shared<Ledger>(limits.bytes)),
          observer_(std::move(observer)) {
        if (!(limits.seconds >= 0)) throw std::invalid_argument("the time limit is negative");
    }

    /// Counts `work` and throws if the run must end. Safe on any thread. Call it at least every few
    /// milliseconds; it costs one atomic addition, and a look at the clock now and then.
    void poll(Work work) {
        const auto units = static_cast<std::uint64_t>(work) + 1;
        const std::uint64_t before = work_.fetch_add(units, std::memory_order_relaxed);
        if ((before >> clock_shift) != ((before + units) >> clock_shift)) check();
    }

    /// As poll, but always looks at the clock.
    void check() {
        const double now = elapsed();
        if (now >= limits_.seconds) throw TimeUp();
        if (observer_ && std::this_thread::get_id() == owner_ && now >= next_report_) {
            next_report_ = now + report_interval;
            observer_(std::min(1.0, (work() - stage_start_) / stage_work_));
        }
    }

    /// Runs `body` with no time limit, for what even a stopped answer needs.
    template <class Body>
    decltype(auto) unhurried(const Body& body) {
        const Override<double> endless(limits_.seconds, unlimited);
        return body();
    }

    /// Runs `body` as a part of the current stage, whatever named stages it begins.
    template <class Body>
    decltype(auto) within_stage(const Body& body) {
        const Override<bool> inside(is_within_stage_, true);
        return body();
    }

    /// Starts a stage that is expected to take `expected` work, for the observer's fraction.
    void begin_stage(Work expected) {
        stage_start_ = work();
        stage_work_ = std::max(expected, 1.0);
    }

    /// The same for a stage with a name, which begins while the answer is `gap` from its bound.
    void begin_stage(std::string_view name, Work expected, double gap) {
        if (is_within_stage_) return;
        begin_stage(expected);
        if (!announces_) return;
        stage_ = name;
        gap_ = gap;
        if (observer_) observer_(0);
    }

    /// From now on the observer is also called as each named stage begins.
    void announce_stages() { announces_ = true; }
    [[nodiscard]] bool announces_stages() const { return announces_; }
    [[nodiscard]] const std::string& stage() const { return stage_; }
    [[nodiscard]] double gap() const { return gap_; }

    [[nodiscard]] Work work() const { return static_cast<Work>(work_.load()); }
    [[nodiscard]] double elapsed() const {
        return std::chrono::duration<double>(Clock::now() - start_).count();
    }
    [[nodiscard]] unsigned threads() const {
        if (threads_ == 0) threads_ = detail::usable_cores();
        return threads_;
    }

    /// Output points of all transforms so far.
    [[nodiscard]] std::uint64_t transform_points() const { return transform_points_; }
    void count_transform(std::size_t points) { transform_points_ += points; }

    [[nodiscard]] Ledger& memory() const { return *ledger_; }
    template <class T>
    [[nodiscard]] Vector<T> vector(std::size_t size = 0) const {
        return Vector<T>(size, Metered<T>(ledger_));
    }
    template <class T>
    [[nodiscard]] Buffer<T> buffer(std::size_t size) const {
        return Buffer<T>(size, Metered<T>(ledger_));
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr int clock_shift = 16;  // a look costs 25 ns, so under 0.1% of the work
    static constexpr double report_interval = 0.05;

    template <class T>
    class Override {
    public:
        Override(T& setting, T value)
            : setting_(&setting), before_(std::exchange(setting, value)) {}
        Override(const Override&) = delete;
        Override& operator=(const Override&) = delete;
        ~Override() { *setting_ = before_; }

    private:
        T* setting_;
        T before_;
    };

    Limits limits_;
    std::shared_ptr<Ledger> ledger_;
    Observer observer_;
    Clock::time_point start_ = Clock::now();
    std::thread::id owner_ = std::this_thread::get_id();
    mutable std::atomic<unsigned> threads_{limits_.threads};  // short runs never ask the system
    std::atomic<std::uint64_t> work_{0};
    std::atomic<std::uint64_t> transform_points_{0};
    double next_report_ = report_interval;
    Work stage_start_ = 0;
    Work stage_work_ = unlimited;
    bool announces_ = false;
    bool is_within_stage_ = false;
    std::string stage_;
    double gap_ = unlimited;
};

/// Calls `body(i)` for each i in [0, count), polling between batches. `each` is one call's work.
template <class Body>
void polled_for(std::size_t count, Work each, Control& control, const Body& body) {
    constexpr std::size_t batch = 1 << 14;
    for (std::size_t start = 0; start < count; start += batch) {
        const std::size_t end = std::min(count, start + batch);
        for (std::size_t i = start; i < end; ++i) body(i);
        control.poll(each * static_cast<Work>(end - start));
    }
}

}  // namespace sumfit
