// The reconciler, whose picks are listed natively or by Python.
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <sumfit/ledger/native_picks.hpp>
#include <sumfit/ledger/reconcile.hpp>

#include "convert.hpp"
#include "program_solver.hpp"

namespace sumfit::bindings {
namespace {

namespace ledger = detail::ledger;

/// `list(ranks, stock, target, window, is_shortest_first, most, effort)` returns pairs of a pick,
/// as a dict, and its miss; and whether those are all.
bool list_in_python(py::handle list, const ledger::Question& question,
                    const ledger::Receiver& receive) {
    const HeldGil gil;
    const py::tuple answer =
        call_python(list, copied(question.ranks), copied(question.stock), question.target,
                    static_cast<int>(question.window), question.is_shortest_first, question.most,
                    question.effort);
    for (const py::handle each : answer[0]) {
        const auto [pick, miss] = each.cast<std::pair<py::dict, double>>();
        std::vector<detail::match::Take> takes;
        for (const auto [position, copies] : pick)
            takes.push_back({position.cast<std::size_t>(), copies.cast<ledger::Count>()});
        if (!receive(takes, miss)) return false;
    }
    return answer[1].cast<bool>();
}

/// A reconciliation that owns its amounts. `ties` and `targets` have three columns each.
class OwnedReconciler {
public:
    /// `sums` has four for each target.
    OwnedReconciler(const Array<std::int64_t>& ties, const Array<std::int64_t>& targets,
                    const py::array& amounts, const py::array& sums, ledger::Count most_items,
                    Control& control)
        : amounts_(control.unhurried([&] { return to_ints(amounts, control); })),
          sums_(control.vector<ledger::Sums>()) {
        const Buffer<Int> flat = control.unhurried([&] { return to_ints(sums, control); });
        for (std::size_t i = 0; i + 3 < flat.size(); i += 4)
            sums_.push_back({flat[i], flat[i + 1], flat[i + 2], flat[i + 3]});
        reconciler_.emplace(book_of(view(ties), view(targets), control),
                            ledger::NativePicks{amounts_.span(), sums_, most_items}, control);
    }
    /// `list` must outlive it.
    OwnedReconciler(const Array<std::int64_t>& ties, const Array<std::int64_t>& targets,
                    py::handle list, Control& control)
        : amounts_(control.buffer<Int>(0)), sums_(control.vector<ledger::Sums>()) {
        const auto picks = [list](const ledger::Question& question, const ledger::Receiver& receive,
                                  Control& /*same*/) {
            return list_in_python(list, question, receive);
        };
        reconciler_.emplace(book_of(view(ties), view(targets), control), picks, control);
    }

    void run(const py::function& make_solver, double scale, bool persists) {
        const ReleasedGil release;
        reconciler_->run(solver_maker(make_solver), scale, persists);
    }

    [[nodiscard]] ledger::Count bound() const { return reconciler_->bound(); }

    /// The target, the tie and the copies of each use, in one row after another.
    [[nodiscard]] py::array_t<std::int64_t> uses(bool of_alternatives) const {
        std::vector<std::int64_t> rows;
        for (ledger::Index target = 0; target < reconciler_->desk().book.targets.size(); ++target) {
            if (of_alternatives && reconciler_->doubts().of(target) != ledger::Verdict::ambiguous)
                continue;
            const auto own = of_alternatives ? reconciler_->doubts().other(target)
                                             : reconciler_->desk().assignment.of(target).uses;
            for (const auto [tie, copies] : own) rows.insert(rows.end(), {target, tie, copies});
        }
        return to_array(std::move(rows));
    }

    [[nodiscard]] py::array_t<std::int8_t> verdicts() const {
        std::vector<std::int8_t> verdicts;
        verdicts.reserve(reconciler_->desk().book.targets.size());
        for (ledger::Index target = 0; target < reconciler_->desk().book.targets.size(); ++target)
            verdicts.push_back(static_cast<std::int8_t>(reconciler_->doubts().of(target)));
        return to_array(std::move(verdicts));
    }

private:
    static ledger::Book book_of(std::span<const std::int64_t> ties,
                                std::span<const std::int64_t> targets, const Control& control) {
        const auto index = [](std::int64_t number) { return static_cast<ledger::Index>(number); };
        ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
        for (std::size_t i = 0; i + 2 < ties.size(); i += 3)
            book.ties.push_back({index(ties[i]), ties[i + 1], ties[i + 2]});
        for (std::size_t i = 0; i + 2 < targets.size(); i += 3)
            book.targets.push_back({index(targets[i]), index(targets[i + 1]), targets[i + 2]});
        return book;
    }

    Buffer<Int> amounts_;
    Vector<ledger::Sums> sums_;
    std::optional<ledger::Reconciler> reconciler_;
};

}  // namespace

void register_ledger(py::module_& module) {
    using Table = const Array<std::int64_t>&;
    py::class_<OwnedReconciler>(module, "Reconciler")
        .def(py::init<Table, Table, const py::array&, const py::array&, ledger::Count, Control&>(),
             py::keep_alive<1, 7>())
        .def(py::init<Table, Table, py::handle, Control&>(), py::keep_alive<1, 4>(),
             py::keep_alive<1, 5>())
        .def("run", &OwnedReconciler::run)
        .def("uses", &OwnedReconciler::uses)
        .def("verdicts", &OwnedReconciler::verdicts)
        .def_property_readonly("bound", &OwnedReconciler::bound);
}

}  // namespace sumfit::bindings
