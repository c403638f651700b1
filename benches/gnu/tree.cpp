// GNU's trees, running the scripts of src/bin/tree/scripts.rs.
#include <ext/pb_ds/assoc_container.hpp>
#include <ext/pb_ds/tree_policy.hpp>

#include "harness.hpp"

namespace pb = __gnu_pbds;

template <class K, class Tag>
using Ranked = pb::tree<K, pb::null_type, std::less<K>, Tag, pb::tree_order_statistics_node_update>;

template <class S, class K = typename S::key_type>
Work insert_all(S& set, const Round<K>& round) {
    return each(round.keys, [&](const K& key) { return set.insert(key).second; });
}

template <class S, class K = typename S::key_type>
Work find_all(S& set, const Round<K>& round) {
    return each(round.hits, [&](const K& key) { return set.find(key) != set.end(); });
}

template <class S, class K = typename S::key_type>
void ranked(Job& job) {
    job.run<S, K>([](Batch<S, K>& batch) {
        batch.build("insert", insert_all<S>);
        batch.bytes("bytes");
        batch.time("find", find_all<S>);
        batch.time("rank", [](S& set, const Round<K>& round) {
            return each(round.hits, [&](const K& key) { return set.order_of_key(key); });
        });
        batch.time("select", [](S& set, const Round<K>& round) {
            return each(round.numbers, [&](u64 at) { return digest(*set.find_by_order(at)); });
        });
        batch.time("iterate", [](S& set, const Round<K>&) {
            return each(set, [](const K& key) { return digest(key); });
        });
        batch.time("remove", [](S& set, const Round<K>& round) {
            return each(round.victims, [&](const K& key) { return set.erase(key); });
        });
    });
}

template <class S>
void split_join(Job& job) {
    job.run<S, u64>([](Batch<S, u64>& batch) {
        batch.prepare(insert_all<S>);
        batch.sample("split-join", &Round<u64>::hits, [](S& set, u64 key) {
            S upper;
            set.split(key, upper);
            const u64 moved = upper.size();
            set.join(upper);
            return moved;
        });
    });
}

// Each insert copies the whole vector, so a large one is made by joining halves.
template <class S>
void fill(S& set, std::span<const u64> sorted) {
    if (sorted.size() <= 16) {
        for (u64 key : sorted) set.insert(key);
        return;
    }
    S upper;
    fill(set, sorted.first(sorted.size() / 2));
    fill(upper, sorted.subspan(sorted.size() / 2));
    set.join(upper);
}

void frozen(Job& job) {
    using S = pb::tree<u64, pb::null_type, std::less<u64>, pb::ov_tree_tag>;
    job.run<S, u64>([](Batch<S, u64>& batch) {
        batch.prepare([](S& set, const Round<u64>& round) { fill(set, round.keys); });
        batch.bytes("bytes");
        batch.time("find", find_all<S>);
    });
}

// A node update that keeps the sum of each subtree's values.
template <class ConstNode, class Node, class Compare, class Allocator>
struct SumUpdate {
    using metadata_type = u64;

    virtual ConstNode node_begin() const = 0;
    virtual ConstNode node_end() const = 0;
    virtual ~SumUpdate() = default;

    static u64 sum_of(ConstNode node, ConstNode end) { return node == end ? 0 : node.get_metadata(); }

    void operator()(Node node, ConstNode end) const {
        const_cast<u64&>(node.get_metadata()) =
            sum_of(node.get_l_child(), end) + (*node)->second + sum_of(node.get_r_child(), end);
    }

    u64 sum_below(u64 key) const {
        u64 sum = 0;
        for (ConstNode node = node_begin(), end = node_end(); node != end;) {
            if ((*node)->first < key) {
                sum += sum_of(node.get_l_child(), end) + (*node)->second;
                node = node.get_r_child();
            } else {
                node = node.get_l_child();
            }
        }
        return sum;
    }
};

void sums(Job& job) {
    using M = pb::tree<u64, u64, std::less<u64>, pb::rb_tree_tag, SumUpdate>;
    job.run<M, u64>([](Batch<M, u64>& batch) {
        batch.build("insert", [](M& map, const Round<u64>& round) {
            return each(round.keys, [&](u64 key) { return map.insert({key, key & 0xffff}).second; });
        });
        batch.bytes("bytes");
        batch.time("range-sum", [](M& map, const Round<u64>& round) {
            Work work;
            for (std::size_t at = 0; at + 1 < round.hits.size(); at += 2) {
                const auto [low, high] = std::minmax(round.hits[at], round.hits[at + 1]);
                work.add(map.sum_below(high) - map.sum_below(low));
            }
            return work;
        });
    });
}

// GNU's multimap is a map from each key to a set of its values.
template <class Values>
void multimap(Job& job) {
    using M = pb::tree<u64, Values>;
    job.run<M, u64>([](Batch<M, u64>& batch) {
        batch.build("insert", [](M& map, const Round<u64>& round) {
            u64 value = 0;
            return each(round.keys, [&](u64 key) { return map[key].insert(value++).second; });
        });
        batch.bytes("bytes");
        batch.sample("find", &Round<u64>::hits, [](M& map, u64 key) {
            u64 sum = 0;
            for (u64 value : map.find(key)->second) sum += value;
            return sum;
        });
    });
}

int main(int count, char** arguments) {
    return compete(count, arguments, {
        {"rb", ranked<Ranked<u64, pb::rb_tree_tag>>},
        {"splay", ranked<Ranked<u64, pb::splay_tree_tag>>},
        {"ov", ranked<Ranked<u64, pb::ov_tree_tag>>},
        {"rb-text", ranked<Ranked<std::string, pb::rb_tree_tag>>},
        {"splay-text", ranked<Ranked<std::string, pb::splay_tree_tag>>},
        {"rb-split", split_join<Ranked<u64, pb::rb_tree_tag>>},
        {"splay-split", split_join<Ranked<u64, pb::splay_tree_tag>>},
        {"ov-frozen", frozen},
        {"rb-sums", sums},
        {"rb-of-lists", multimap<pb::list_update<u64, pb::null_type>>},
        {"rb-of-tables", multimap<pb::cc_hash_table<u64, pb::null_type>>},
    });
}
