// The C++ twin of src/input.rs, src/memory.rs and src/meter.rs, which explain the method.
// A program runs as `PROGRAM SCRIPT OPERATION...`, with the rounds on its standard input.
#pragma once

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

using u64 = std::uint64_t;
using Clock = std::chrono::steady_clock;

constexpr std::size_t batch_elements = 1000;
constexpr double rounds_budget_ns = 300e6;
constexpr double sample_budget_ns = 50e6;

[[noreturn]] inline void fail(const char* message) {
    std::fprintf(stderr, "%s\n", message);
    std::exit(1);
}

// Bytes requested and not given back. Job::run checks that no container uses the delete without a size.
inline std::ptrdiff_t live_bytes = 0;

void* operator new(std::size_t size) {
    live_bytes += size;
    void* block = std::malloc(size);
    if (!block) fail("out of memory");
    return block;
}

void operator delete(void* block, std::size_t size) noexcept {
    live_bytes -= size;
    std::free(block);
}

void operator delete(void* block) noexcept { std::free(block); }

template <class K>
struct Round {
    std::vector<K> keys, hits, probes, victims;
    std::vector<u64> numbers;
};

inline void read_bytes(void* to, std::size_t size) {
    if (fread_unlocked(to, 1, size, stdin) != size) fail("the input ends early");
}

inline u64 read_count() {
    u64 count;
    read_bytes(&count, sizeof count);
    return count;
}

inline void read_into(u64& number) { number = read_count(); }

inline void read_into(std::string& text) {
    text = std::string(read_count(), '\0');
    read_bytes(text.data(), text.size());
}

template <class T>
void read_into(std::vector<T>& list) {
    list.resize(read_count());
    for (T& item : list) read_into(item);
}

template <class K>
void read_into(Round<K>& round) {
    for (std::vector<K>* list : {&round.keys, &round.hits, &round.probes, &round.victims}) read_into(*list);
    read_into(round.numbers);
}

inline u64 digest(u64 key) { return key; }
inline u64 digest(const std::string& key) { return key.size(); }
inline u64 absorb(u64 checksum, u64 answer) { return std::rotl(checksum, 5) + answer; }

struct Work {
    std::size_t count = 0;
    u64 checksum = 0;

    void add(u64 answer) {
        count += 1;
        checksum = absorb(checksum, answer);
    }
};

template <class Items, class Operation>
Work each(const Items& items, Operation operation) {
    Work work;
    for (const auto& item : items) work.add(operation(item));
    return work;
}

inline double nanoseconds_since(Clock::time_point start) {
    return std::chrono::duration<double, std::nano>(Clock::now() - start).count();
}

struct Tally {
    double amount = 0;
    std::size_t count = 0, steps = 0;
    u64 checksum = 0;
    std::vector<std::pair<std::size_t, u64>> checkpoints;

    void add(double more, std::size_t more_steps, Work work) {
        amount += more;
        count += work.count;
        steps += more_steps;
        checksum = absorb(checksum, work.checksum);
        if (std::has_single_bit(steps)) checkpoint();
    }

    void checkpoint() { checkpoints.emplace_back(steps, checksum); }
};

struct Job {
    std::vector<std::string_view> wanted;
    std::map<std::string_view, Tally> tallies;

    bool wants(std::string_view operation) const { return std::ranges::count(wanted, operation) > 0; }

    template <class C, class K, class Script>
    void run(Script script);
};

template <class C, class K>
struct Batch {
    Job& job;
    std::span<const Round<K>> rounds;
    std::vector<C> containers = {};
    std::ptrdiff_t held = 0;

    template <class Action>
    void counted(Action action) {
        const std::ptrdiff_t before = live_bytes;
        action();
        held += live_bytes - before;
    }

    template <class Step>
    [[gnu::noinline]] void timed(std::string_view operation, std::size_t steps, Step step) {
        const std::ptrdiff_t before = live_bytes;
        const Clock::time_point start = Clock::now();
        const Work work = step();
        asm volatile("" : : "r"(work.checksum) : "memory");
        const double nanoseconds = nanoseconds_since(start);
        held += live_bytes - before;
        job.tallies[operation].add(nanoseconds, steps, work);
    }

    template <class Step>
    void prepare(Step step) {
        counted([&] {
            for (std::size_t at = 0; at < rounds.size(); ++at) step(containers[at], rounds[at]);
        });
    }

    template <class Step>
    void build(std::string_view operation, Step step) {
        timed(operation, 1, [&] {
            Work sum;
            for (std::size_t at = 0; at < rounds.size(); ++at) {
                const Work work = step(containers[at], rounds[at]);
                sum = {sum.count + work.count, absorb(sum.checksum, work.checksum)};
            }
            return sum;
        });
    }

    template <class Step>
    void time(std::string_view operation, Step step) {
        if (job.wants(operation)) build(operation, step);
    }

    template <class Call>
    void sample(std::string_view operation, std::vector<K> Round<K>::*queries, Call call) {
        if (!job.wants(operation)) return;
        const Tally& tally = job.tallies[operation];
        for (std::size_t at = 0; at < rounds.size(); ++at) {
            for (std::span<const K> rest = rounds[at].*queries; !rest.empty();) {
                if (tally.steps > 1 && std::has_single_bit(tally.steps) && tally.amount > sample_budget_ns) return;
                const std::size_t now = std::min(std::bit_ceil(tally.steps + 1) - tally.steps, rest.size());
                timed(operation, now, [&] {
                    return each(rest.first(now), [&](const K& query) { return call(containers[at], query); });
                });
                rest = rest.subspan(now);
            }
        }
    }

    void bytes(std::string_view operation) {
        std::size_t count = 0;
        for (const Round<K>& round : rounds) count += round.keys.size();
        job.tallies[operation].add(held, 1, {count, count});
    }
};

template <class C, class K, class Script>
void Job::run(Script script) {
    std::vector<Round<K>> input;
    read_into(input);
    const std::size_t width = std::max<std::size_t>(batch_elements / input[0].keys.size(), 1);
    const Clock::time_point start = Clock::now();
    std::span<const Round<K>> rest = input;
    for (std::size_t done = 1;; ++done) {
        Batch<C, K> batch{*this, rest.first(std::min(width, rest.size()))};
        rest = rest.subspan(batch.rounds.size());
        batch.counted([&] { batch.containers = std::vector<C>(batch.rounds.size()); });
        script(batch);
        const bool may_stop = rest.empty() || std::has_single_bit(done);
        if (may_stop) {
            for (auto& [operation, tally] : tallies) tally.checkpoint();
        }
        if (rest.empty() || (may_stop && nanoseconds_since(start) > rounds_budget_ns)) {
            // Never freed: that takes seconds, and overflows the stack on a deep tree or heap.
            [[maybe_unused]] static std::vector<C>* volatile kept;
            kept = new std::vector<C>(std::move(batch.containers));
            return;
        }
        batch.counted([&] { batch.containers = std::vector<C>(); });
        if (batch.held != 0) fail("the count of bytes did not return to zero");
    }
}

using Scripts = std::map<std::string, void (*)(Job&)>;

inline int compete(int count, char** arguments, const Scripts& scripts) {
    if (count < 2 || !scripts.contains(arguments[1])) fail("there is no such script");
    Job job{{arguments + 2, arguments + count}, {}};
    scripts.at(arguments[1])(job);
    for (auto& [operation, tally] : job.tallies) {
        std::printf("%s %f", std::string(operation).c_str(), tally.amount / std::max<std::size_t>(tally.count, 1));
        for (auto [steps, checksum] : tally.checkpoints) {
            std::printf(" %zu:%llu", steps, static_cast<unsigned long long>(checksum));
        }
        std::printf("\n");
    }
    return 0;
}
