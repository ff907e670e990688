"""Arrays of exact integers, which is all that the layers above pass down."""
