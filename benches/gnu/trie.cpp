// GNU's trie, running the scripts of src/bin/trie/scripts.rs.
#include <ext/pb_ds/assoc_container.hpp>
#include <ext/pb_ds/trie_policy.hpp>

#include "harness.hpp"

namespace pb = __gnu_pbds;

using Text = std::string;
using Trie = pb::trie<Text, pb::null_type, pb::trie_string_access_traits<>, pb::pat_trie_tag,
                      pb::trie_prefix_search_node_update>;

Work insert_all(Trie& trie, const Round<Text>& round) {
    return each(round.keys, [&](const Text& key) { return trie.insert(key).second; });
}

void basic(Job& job) {
    job.run<Trie, Text>([](Batch<Trie, Text>& batch) {
        batch.build("insert", insert_all);
        batch.bytes("bytes");
        batch.time("find", [](Trie& trie, const Round<Text>& round) {
            return each(round.hits, [&](const Text& key) { return trie.find(key) != trie.end(); });
        });
        batch.time("miss", [](Trie& trie, const Round<Text>& round) {
            return each(round.probes, [&](const Text& key) { return trie.find(key) != trie.end(); });
        });
        batch.time("iterate", [](Trie& trie, const Round<Text>&) {
            u64 sum = 0;
            for (const Text& key : trie) sum += digest(key);
            return Work{trie.size(), sum};
        });
        batch.time("remove", [](Trie& trie, const Round<Text>& round) {
            return each(round.victims, [&](const Text& key) { return trie.erase(key); });
        });
    });
}

void prefixes(Job& job) {
    job.run<Trie, Text>([](Batch<Trie, Text>& batch) {
        batch.prepare(insert_all);
        batch.sample("count-prefix", &Round<Text>::probes, [](Trie& trie, const Text& prefix) {
            u64 count = 0;
            for (auto [at, end] = trie.prefix_range(prefix); at != end; ++at) ++count;
            return count;
        });
    });
}

int main(int count, char** arguments) {
    return compete(count, arguments, {{"basic", basic}, {"prefixes", prefixes}});
}
