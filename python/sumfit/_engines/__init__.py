"""The engines. Each improves a `State`; `table` says what each can do and what it will cost."""
