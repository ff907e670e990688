// Containers that charge a run's memory limit before they allocate.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace sumfit {

/// Thrown before an allocation that would pass the memory limit.
class ResourceError : public std::runtime_error {
public:
    ResourceError(double needed, std::size_t limit)
        : std::runtime_error("needs at least " + worded(needed) + ", but the memory limit is " +
                             worded(static_cast<double>(limit))),
          needed_(needed) {}

    /// Bytes in use had the allocation gone ahead.
    [[nodiscard]] double needed() const { return needed_; }

private:
    static std::string worded(double bytes) {
        if (bytes < (1 << 20)) return std::to_string(static_cast<std::size_t>(bytes)) + " B";
        const std::string digits = std::to_string(bytes / (1 << 20));
        return digits.substr(0, digits.find('.') + 3) + " MiB";
    }

    double needed_;
};

/// Bytes in use against a limit. Shared, because a set may outlive the run that built it.
class Ledger {
public:
    explicit Ledger(std::size_t limit) : limit_(limit) {}

    /// Throws unless `bytes` more would fit. A double, so that any estimate can be asked about.
    void require(double bytes) const {
        const double needed = static_cast<double>(used_.load()) + bytes;
        if (needed > static_cast<double>(limit_) || needed > address_space) {
            throw ResourceError(needed, limit_);
        }
    }

    void charge(std::size_t bytes) {
        require(static_cast<double>(bytes));
        if (const std::size_t used = used_ += bytes; used > limit_) {
            used_ -= bytes;
            throw ResourceError(static_cast<double>(used), limit_);
        }
    }

    void refund(std::size_t bytes) { used_ -= bytes; }

    [[nodiscard]] std::size_t available() const {
        const std::size_t used = used_;
        return used < limit_ ? limit_ - used : 0;
    }

private:
    static constexpr double address_space = 0x1p47;

    std::size_t limit_;
    std::atomic<std::size_t> used_{0};
};

namespace detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Rounds a large block up to whole huge pages, since Linux maps the rest in small ones. That saves
/// a third of a transform's time at 2^19 points.
constexpr std::size_t in_whole_pages(std::size_t bytes) {
    return bytes < huge_page ? bytes : (bytes + huge_page - 1) / huge_page * huge_page;
}

}  // namespace detail

/// An allocator that charges a ledger. Large blocks are mapped directly: they come zeroed without
/// a pass over them, in huge pages, and go back to the system as soon as they are refunded.
template <class T>
class Metered {
public:
    using value_type = T;
    using propagate_on_container_move_assignment = std::true_type;
    using propagate_on_container_swap = std::true_type;

    explicit Metered(std::shared_ptr<Ledger> ledger) : ledger_(std::move(ledger)) {}
    template <class U>
    Metered(const Metered<U>& other) : ledger_(other.ledger()) {}
    // A moved-from container must still be able to allocate, so moving copies.
    Metered(const Metered&) = default;
    Metered& operator=(const Metered&) = default;
    ~Metered() = default;

    T* allocate(std::size_t count) { return obtain(count, false); }
    T* allocate_zeroed(std::size_t count) { return obtain(count, true); }

    void deallocate(T* block, std::size_t count) {
        ledger_->refund(count * sizeof(T));
#ifdef __linux__
        if (count * sizeof(T) >= mapped_from) {
            munmap(static_cast<void*>(block), count * sizeof(T));
            return;
        }
#endif
        std::free(static_cast<void*>(block));
    }

    [[nodiscard]] const std::shared_ptr<Ledger>& ledger() const { return ledger_; }
    bool operator==(const Metered& other) const { return ledger_ == other.ledger_; }

private:
    static constexpr std::size_t mapped_from = detail::huge_page;

    T* obtain(std::size_t count, bool zeroed) {
        ledger_->require(static_cast<double>(count) * sizeof(T));
        const std::size_t bytes = count * sizeof(T);
        ledger_->charge(bytes);
        void* block = from_system(bytes, zeroed);
        if (block == nullptr) {
            ledger_->refund(bytes);
            throw std::bad_alloc();
        }
        return static_cast<T*>(block);
    }

    static void* from_system(std::size_t bytes, bool zeroed) {
#ifdef __linux__
        if (bytes >= mapped_from) {
            void* block =
                mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
            if (block == MAP_FAILED) return nullptr;
            madvise(block, bytes, MADV_HUGEPAGE);
            return block;
        }
#endif
        return zeroed ? std::calloc(bytes + 1, 1) : std::malloc(bytes + 1);
    }

    std::shared_ptr<Ledger> ledger_;
};

template <class T>
using Vector = std::vector<T, Metered<T>>;

/// A fixed number of zeroed values. Making one takes no time, however large it is.
template <class T>
class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer(std::size_t size, Metered<T> source)
        : data_(source.allocate_zeroed(size), Release{source, size}), size_(size) {}

    /// Keeps the first `size` values. The rest stay charged.
    void truncate(std::size_t size) { size_ = std::min(size_, size); }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] T* data() { return data_.get(); }
    [[nodiscard]] const T* data() const { return data_.get(); }
    [[nodiscard]] std::span<T> span() { return {data(), size()}; }
    [[nodiscard]] std::span<const T> span() const { return {data(), size()}; }
    T& operator[](std::size_t index) { return data()[index]; }
    const T& operator[](std::size_t index) const { return data()[index]; }

private:
    struct Release {
        Metered<T> source;
        std::size_t size;
        void operator()(T* block) { source.deallocate(block, size); }
    };

    std::unique_ptr<T, Release> data_;
    std::size_t size_;
};

}  // namespace sumfit
