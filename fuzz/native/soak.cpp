// Puts random problems to every public function, and compares each answer with an oracle's.
// fuzz/run-soak builds and runs it. A seed alone decides the function and its problem.
#include <unistd.h>

#include <array>
#include <charconv>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ledgers.hpp"
#include "matches.hpp"
#include "packings.hpp"
#include "picks.hpp"
#include "rare_engines.hpp"
#include "splits.hpp"
#include "sums.hpp"

namespace {

using namespace sumfit::trials;

/// A trial of the C++ tests. It prints no problem, but its seed replays it.
template <void (*unit_trial)(Draws&)>
void borrowed(Trial& trial) {
    unit_trial(trial);
}

struct Function {
    const char* name;
    void (*run)(Trial&);
    std::size_t share;  // of each hundred seeds
};

constexpr std::array functions{
    Function{"subset_sum", soak_subset_sum, 13},
    Function{"unbounded_subset_sum", soak_unbounded, 12},
    Function{"partition in two", soak_halves, 12},
    Function{"partition in k", soak_parts, 12},
    Function{"find_subsets", soak_find_subsets, 12},
    Function{"pack", soak_pack, 12},
    Function{"reconcile", soak_reconcile, 10},
    Function{"sumset", soak_sumset, 4},
    Function{"exact_sums", soak_exact_sums, 3},
    Function{"smooth_round", soak_smooth_round, 2},
    Function{"rounded_sums, regrid", borrowed<try_rounded_sums_and_regrid>, 2},
    Function{"merge_all, merge_to_pair, restated", borrowed<try_merge_tree>, 1},
    Function{"repeated_sums", borrowed<try_repeated_sums>, 1},
    Function{"rounding_error", borrowed<try_rounding_error>, 1},
    Function{"trie_sums", borrowed<any_trie>, 1},
    Function{"DenseGroup, dense_sums", borrowed<any_dense_group>, 1},
    Function{"lll, k-tree, fft and the scout alone", any_rare_engine, 1},
};

struct Tally {
    unsigned long problems = 0;
    unsigned long cut_short = 0;
    unsigned long faults = 0;
    double seconds = 0;
    double slowest = 0;
    unsigned long slowest_seed = 0;
};

constexpr unsigned longest_problem_seconds = 120;
constexpr unsigned long seed_end = 1UL << 32;  // Draws keeps no more bits
volatile unsigned long running_seed = 0;

void report_crash(int signal) {
    std::array<char, 64> line{"FAULT: a crash or a hang at seed "};
    char* end = std::to_chars(line.data() + std::string_view(line.data()).size(), &line.back(),
                              running_seed + 0)
                    .ptr;
    *end++ = '\n';
    const auto written =
        write(STDOUT_FILENO, line.data(), static_cast<std::size_t>(end - line.data()));
    _exit(written < 0 ? 1 : 128 + signal);
}

/// The promise that was broken, if any.
std::optional<std::string> fault_of(const Function& function, Trial& trial) {
    try {
        function.run(trial);
        return std::nullopt;
    } catch (const std::exception& error) {
        return error.what();
    }
}

void run_seed(unsigned long seed, const Function& function, bool is_shown, Tally& tally) {
    running_seed = seed;
    alarm(longest_problem_seconds);
    const std::clock_t start = std::clock();
    Trial trial(Draws(seed), is_shown);
    if (const auto fault = fault_of(function, trial)) {
        ++tally.faults;
        std::printf("FAULT in %s at seed %lu: expected that %s\n", function.name, seed,
                    fault->c_str());
        Trial again(Draws(seed), true);
        if (!is_shown) fault_of(function, again);
        std::fflush(stdout);
    }
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    ++tally.problems;
    tally.cut_short += trial.was_cut_short ? 1 : 0;
    tally.seconds += seconds;
    if (seconds > tally.slowest) {
        tally.slowest = seconds;
        tally.slowest_seed = seed;
    }
}

/// Returns the number of faults.
unsigned long print(const std::vector<Tally>& tallies) {
    std::printf("%-36s %9s %9s %6s %8s  %s\n", "function", "problems", "cut short", "faults",
                "CPU s", "slowest");
    Tally all;
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        const Tally& each = tallies[i];
        if (each.problems == 0) continue;
        std::printf("%-36s %9lu %9lu %6lu %8.2f  %.3f s at seed %lu\n", functions[i].name,
                    each.problems, each.cut_short, each.faults, each.seconds, each.slowest,
                    each.slowest_seed);
        all.problems += each.problems;
        all.faults += each.faults;
        all.seconds += each.seconds;
    }
    std::printf("%lu problems, %lu faults, %.1f CPU s\n", all.problems, all.faults, all.seconds);
    return all.faults;
}

std::optional<unsigned long> number_in(std::string_view text) {
    unsigned long number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error != std::errc() || end != text.end() || number >= seed_end) return std::nullopt;
    return number;
}

}  // namespace

int main(int argc, char** argv) {
    const auto count = number_in(argc == 3 ? argv[1] : "");
    const auto first = number_in(argc == 3 ? argv[2] : "");
    if (!count || !first || *first + *count > seed_end) {
        std::fputs("usage: soak COUNT FIRST_SEED, with seeds below 2^32\n", stderr);
        return 2;
    }
    for (const int signal : {SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGBUS, SIGALRM})
        std::signal(signal, report_crash);
    std::vector<std::size_t> turns;
    for (std::size_t i = 0; i < functions.size(); ++i)
        turns.insert(turns.end(), functions[i].share, i);
    std::vector<Tally> tallies(functions.size());
    for (unsigned long seed = *first; seed < *first + *count; ++seed) {
        const std::size_t turn = turns[seed % turns.size()];
        run_seed(seed, functions[turn], *count == 1, tallies[turn]);
    }
    return print(tallies) == 0 ? 0 : 1;
}
