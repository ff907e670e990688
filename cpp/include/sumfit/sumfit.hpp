// All of sumfit. It needs C++20, and GCC or Clang for 128-bit integers.
#pragma once

#include "find_subsets.hpp"
#include "pack.hpp"
#include "partition.hpp"
#include "sets/exact.hpp"
#include "sets/merge_tree.hpp"
#include "sets/repeats.hpp"
#include "sets/rounding.hpp"
#include "sets/sumset.hpp"
#include "smooth/dense_sums.hpp"
#include "smooth/factor_trie.hpp"
#include "smooth/smooth_rounding.hpp"
#include "solve.hpp"
