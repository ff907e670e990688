// Letting go of the GIL and taking it back, in a way that survives the interpreter's exit.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>
#include <utility>

namespace sumfit::bindings {

/// Calls `body`, which may wait for the GIL and must use only Python's C API.
///
/// Once the interpreter is exiting, Python up to 3.13 ends a thread that asks for the GIL by
/// unwinding its stack. That would abort in a destructor, and would free Python objects without the
/// GIL. The thread sleeps here instead until the process ends, as it does in later versions.
/// Inlined into a destructor, the unwinding could abort before it got here.
template <class Body>
[[gnu::noinline]] void or_sleep_at_exit(const Body& body) {
    struct Sleeper {
        bool unwinding = true;
        ~Sleeper() {
            while (unwinding) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } sleeper;
    body();
    sleeper.unwinding = false;
}

/// This thread's state while it is without the GIL. Python's own record of it is freed at exit.
inline PyThreadState*& parked_state() {
    thread_local PyThreadState* state = nullptr;
    return state;
}

inline void drop_gil() { parked_state() = PyEval_SaveThread(); }

inline void retake_gil() {
    or_sleep_at_exit([] { PyEval_RestoreThread(std::exchange(parked_state(), nullptr)); });
}

/// Stands in for pybind11's gil_scoped_release.
class ReleasedGil {
public:
    ReleasedGil() { drop_gil(); }
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;
    ~ReleasedGil() { retake_gil(); }
};

template <class Body>
auto without_gil(const Body& body) {
    const ReleasedGil release;
    return body();
}

/// Holds the GIL on a thread that came from Python. If it has it already, others get a turn first.
class HeldGil {
public:
    HeldGil() {
        if (was_held_) drop_gil();
        retake_gil();
    }
    HeldGil(const HeldGil&) = delete;
    HeldGil& operator=(const HeldGil&) = delete;
    ~HeldGil() {
        if (!was_held_) drop_gil();
    }

private:
    bool was_held_ = parked_state() == nullptr;
};

/// Calls `function` with the GIL held. It may let go of it, and so may never return at exit.
template <class... Arguments>
pybind11::object call_python(pybind11::handle function, Arguments&&... arguments) {
    const pybind11::tuple packed = pybind11::make_tuple(std::forward<Arguments>(arguments)...);
    PyObject* returned = nullptr;
    or_sleep_at_exit([&] { returned = PyObject_CallObject(function.ptr(), packed.ptr()); });
    if (returned == nullptr) throw pybind11::error_already_set();
    return pybind11::reinterpret_steal<pybind11::object>(returned);
}

}  // namespace sumfit::bindings
