// The engines: what each will cost, and how to run it. A new one is a file in engines/ and a row.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engines/bitset.hpp"
#include "engines/branch.hpp"
#include "engines/fft.hpp"
#include "engines/k_tree.hpp"
#include "engines/lattice.hpp"
#include "engines/lll.hpp"
#include "engines/mitm.hpp"
#include "engines/repeats.hpp"
#include "engines/residues.hpp"
#include "engines/runs.hpp"
#include "engines/search.hpp"
#include "engines/wander.hpp"
#include "engines/wu_chen.hpp"

namespace sumfit::detail {

/// A round goes through the turns in order, and through each turn from the cheapest engine.
enum class Turn : std::uint8_t { picks, proofs, tries, by_name_only };

struct Engine {
    std::string_view name;
    /// Predicts a whole run, or for an engine that keeps to the effort it is given, its smallest
    /// useful try. Unlimited where the engine does not apply.
    Work (*work)(Task&, Control&);
    void (*run)(Task&, Work effort, Control&);
    Turn turn;
    double patience = 1;    ///< it runs once its work is within this many times a round's effort
    Work first_effort = 0;  ///< predicting has a cost too, so it waits for this round
    Work last_effort = unlimited;
};

/// The patience for an engine that predicts a whole run: the tries before it add less than that.
inline constexpr double sure = 8;
inline constexpr Work longest_try = 2e10;  // past this a search rarely gains what it costs

// clang-format off
inline constexpr std::array engines{
    Engine{"search",   search_work,   run_search,   Turn::picks,  1,    0,   longest_try},
    Engine{"wander",   wander_work,   run_wander,   Turn::picks,  1,    1e5, longest_wandering},
    Engine{"lll",      lll_work,      run_lll,      Turn::picks,  2,    5e5, longest_try},
    Engine{"k-tree",   k_tree_work,   run_k_tree,   Turn::picks,  sure, 2e6, longest_try},
    Engine{"lattice",  lattice_work,  run_lattice,  Turn::proofs, 4},
    Engine{"repeats",  repeats_work,  run_repeats,  Turn::proofs, sure, 1e5},
    Engine{"residues", residues_work, run_residues, Turn::proofs, sure},
    Engine{"bitset",   bitset_work,   run_bitset,   Turn::proofs, sure},
    Engine{"mitm",     mitm_work,     run_mitm,     Turn::proofs, sure},
    Engine{"wu-chen",  wu_chen_work,  run_wu_chen,  Turn::proofs, sure, 1e6},
    Engine{"branch",   branch_work,   run_branch,   Turn::tries,  0.5,  0,   longest_try},
    Engine{"runs",     runs_work,     run_runs,     Turn::tries,  12},
    Engine{"fft",      fft_work,      run_fft,      Turn::by_name_only},
};
// clang-format on

inline const Engine& engine_named(std::string_view name) {
    const auto* found = std::ranges::find(engines, name, &Engine::name);
    if (found == engines.end())
        throw std::invalid_argument("no engine is called " + std::string(name));
    return *found;
}

}  // namespace sumfit::detail
