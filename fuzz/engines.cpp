// libFuzzer's entry to the trials of the C++ tests and of the soak: every engine, sum set and
// public function against brute force. fuzz/run-engines builds and runs it.
#include <array>
#include <cstddef>
#include <cstdint>

#include "../cpp/tests/ledger_trials.hpp"
#include "../cpp/tests/pack_trials.hpp"
#include "../cpp/tests/pick_trials.hpp"
#include "../cpp/tests/route_trials.hpp"
#include "../cpp/tests/scheme_trials.hpp"
#include "../cpp/tests/set_trials.hpp"
#include "../cpp/tests/smooth_trials.hpp"
#include "../cpp/tests/split_trials.hpp"
#include "native/ledgers.hpp"
#include "native/matches.hpp"
#include "native/packings.hpp"
#include "native/rare_engines.hpp"
#include "native/splits.hpp"
#include "native/sums.hpp"

namespace {

using namespace sumfit;
using namespace sumfit::trials;

void any_engine(Draws& draws) { try_engine(draws, draws.between(0, engine_count - 1)); }

void any_pack_steps(Draws& draws) {
    using Steps = std::vector<std::string>;
    try_pack_steps(
        draws, draws.among<Steps>(
                   {{}, {"search"}, {"fill"}, {"balance"}, {"cover"}, {"lp", "dive", "branch"}}));
}

template <bool (*trial)(Draws&)>
void whatever_comes_of(Draws& draws) {
    trial(draws);
}

template <void (*soak)(Trial&)>
void from_the_soak(Draws& draws) {
    Trial trial(draws);
    soak(trial);
}

constexpr std::array every_trial{
    any_engine,
    try_subset_sum_and_partition,
    try_unbounded,
    try_residues,
    try_run_list<std::int64_t>,
    try_run_list<Int>,
    try_bit_sums,
    try_exact_sums,
    try_rounding_error,
    try_rounded_sums_and_regrid,
    try_merges,
    try_merge_tree,
    try_repeated_sums,
    try_smooth_round,
    any_trie,
    any_dense_group,
    try_bundles,
    try_merged_summands,
    try_all_sums,
    whatever_comes_of<try_dense_with_a_bridge>,
    try_halving,
    try_coin_scheme,
    whatever_comes_of<try_dense_at_its_limits>,
    whatever_comes_of<try_squeezed_tree>,
    whatever_comes_of<try_groups_on_a_step>,
    whatever_comes_of<try_between_steps>,
    whatever_comes_of<try_at_target<detail::dense_at_target>>,
    whatever_comes_of<try_at_target<detail::wander_to_target>>,
    whatever_comes_of<try_few_runs>,
    whatever_comes_of<try_relaxation>,
    any_pack_steps,
    try_pricer,
    whatever_comes_of<try_short_sums>,
    try_reconciling,
    try_classes,
    whatever_comes_of<try_full_patterns>,
    whatever_comes_of<try_splits_by_packing>,
    try_levels,
    try_groups,
    try_needed_items,
    try_ledger_proofs,
    try_doubts,
    try_planted_bounds,
    try_planted_branching,
    whatever_comes_of<try_planted_cover>,
    try_bans,
    whatever_comes_of<try_splits_in_turns>,
    try_steps_of_coins,
    try_one_coin_sum,
    try_small_items,
    from_the_soak<try_seekers>,
    from_the_soak<try_fft>,
    from_the_soak<try_scout>,
    from_the_soak<soak_find_subsets>,
    from_the_soak<soak_parts>,
    from_the_soak<soak_pack>,
    from_the_soak<soak_reconcile>,
    from_the_soak<soak_sumset>,
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Draws draws(size, {data, size});
    every_trial[draws.between(0, every_trial.size() - 1)](draws);
    return 0;
}
