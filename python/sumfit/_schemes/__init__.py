"""The approximation schemes of Wu and Chen, and the plain sumset tree.

partition, subset_sum, unbounded   one theorem each
tree                               the plain tree of section 2
preprocess, bundles                reductions on the way in, backtracking on the way out
groups, sparse, planner            the sums of each group, by the dense step or the factor trie
parts, root                        sets waiting to be merged, and the answer read from them
"""
