// GNU's priority queues, running the scripts of src/bin/heap/scripts.rs.
#include <array>
#include <ext/pb_ds/priority_queue.hpp>

#include "harness.hpp"

namespace pb = __gnu_pbds;

template <class T, class Tag>
using Heap = pb::priority_queue<T, std::less<T>, Tag>;

template <class H>
u64 pop(H& heap) {
    const u64 answer = digest(heap.top());
    heap.pop();
    return answer;
}

template <class T, class Tag>
void push_pop(Job& job) {
    using H = Heap<T, Tag>;
    job.run<H, T>([](Batch<H, T>& batch) {
        batch.build("push", [](H& heap, const Round<T>& round) {
            for (const T& key : round.keys) heap.push(key);
            return Work{round.keys.size(), digest(heap.top())};
        });
        batch.bytes("bytes");
        batch.build("pop", [](H& heap, const Round<T>&) {
            Work work;
            while (!heap.empty()) work.add(pop(heap));
            return work;
        });
        batch.bytes("bytes-emptied");
    });
}

struct Visit {
    u64 distance;
    std::uint32_t vertex;

    // The nearest is the greatest.
    bool operator<(const Visit& other) const { return distance > other.distance; }
};

template <class Tag>
void dijkstra(Job& job) {
    using H = Heap<Visit, Tag>;
    constexpr std::size_t arcs = 8;
    constexpr u64 unreached = ~u64{0};
    job.run<H, u64>([](Batch<H, u64>& batch) {
        batch.build("dijkstra", [](H& heap, const Round<u64>& round) {
            std::vector<u64> distances = round.keys;
            std::vector<typename H::point_iterator> handles(distances.size());
            distances[0] = 0;
            heap.push({0, 0});
            while (!heap.empty()) {
                const Visit from = heap.top();
                heap.pop();
                for (u64 arc : std::span(round.numbers).subspan(from.vertex * arcs, arcs)) {
                    const Visit to{from.distance + (arc >> 32), static_cast<std::uint32_t>(arc)};
                    const u64 known = distances[to.vertex];
                    if (to.distance >= known) continue;
                    distances[to.vertex] = to.distance;
                    if (known == unreached) {
                        handles[to.vertex] = heap.push(to);
                    } else {
                        heap.modify(handles[to.vertex], to);
                    }
                }
            }
            return each(distances, [](u64 distance) { return distance; });
        });
    });
}

template <class Tag>
void modify(Job& job) {
    struct Tracked {
        Heap<u64, Tag> heap;
        std::vector<typename Heap<u64, Tag>::point_iterator> handles;

        Work change(const std::vector<u64>& ids, const std::vector<u64>& values) {
            for (std::size_t at = 0; at < ids.size(); ++at) heap.modify(handles[ids[at]], values[at]);
            return {ids.size(), heap.top()};
        }
    };
    job.run<Tracked, u64>([](Batch<Tracked, u64>& batch) {
        batch.prepare([](Tracked& tracked, const Round<u64>& round) {
            tracked.handles.reserve(round.keys.size());
            for (u64 key : round.keys) tracked.handles.push_back(tracked.heap.push(key));
            tracked.heap.push(~u64{0});
            tracked.heap.pop();
        });
        batch.build("modify-up", [](Tracked& tracked, const Round<u64>& round) {
            return tracked.change(round.numbers, round.hits);
        });
        batch.build("modify-down", [](Tracked& tracked, const Round<u64>& round) {
            return tracked.change(round.numbers, round.probes);
        });
        batch.build("check", [](Tracked& tracked, const Round<u64>&) {
            Work work;
            while (work.count < 100 && !tracked.heap.empty()) work.add(pop(tracked.heap));
            return work;
        });
    });
}

template <class Tag>
void join(Job& job) {
    using Pairs = std::array<std::array<Heap<u64, Tag>, 2>, 4>;
    job.run<Pairs, u64>([](Batch<Pairs, u64>& batch) {
        batch.prepare([](Pairs& pairs, const Round<u64>& round) {
            for (auto& pair : pairs) {
                for (std::size_t at = 0; at < round.keys.size(); ++at) pair[at % 2].push(round.keys[at]);
            }
            std::vector<char> eviction(64 << 20, 1);
            asm volatile("" : : "r"(eviction.data()) : "memory");
        });
        batch.build("join", [](Pairs& pairs, const Round<u64>&) {
            Work work;
            for (auto& [heap, other] : pairs) {
                heap.join(other);
                work.add(heap.size());
            }
            return work;
        });
    });
}

template <class Tag>
void add_scripts(Scripts& scripts, const std::string& heap) {
    scripts[heap] = push_pop<u64, Tag>;
    scripts[heap + "-text"] = push_pop<std::string, Tag>;
    scripts[heap + "-dijkstra"] = dijkstra<Tag>;
    scripts[heap + "-modify"] = modify<Tag>;
    scripts[heap + "-join"] = join<Tag>;
}

int main(int count, char** arguments) {
    // The binary heap's push returns a handle that does not stay valid, so it runs no script with handles.
    Scripts scripts = {{"binary", push_pop<u64, pb::binary_heap_tag>}};
    add_scripts<pb::pairing_heap_tag>(scripts, "pairing");
    add_scripts<pb::binomial_heap_tag>(scripts, "binomial");
    add_scripts<pb::rc_binomial_heap_tag>(scripts, "rc-binomial");
    add_scripts<pb::thin_heap_tag>(scripts, "thin");
    return compete(count, arguments, scripts);
}
