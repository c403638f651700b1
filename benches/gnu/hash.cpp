// GNU's hash tables, running the scripts of src/bin/hash/scripts.rs.
#include <ext/pb_ds/assoc_container.hpp>

#include "harness.hpp"

namespace pb = __gnu_pbds;

using Text = std::string;

// GNU's default policies, which have to be spelt out to reach the last parameter, Store_Hash.
using Mask = pb::direct_mask_range_hashing<>;
using Resize = pb::hash_standard_resize_policy<>;
using StoredCc = pb::cc_hash_table<Text, u64, std::hash<Text>, std::equal_to<Text>, Mask, Resize, true>;
using StoredGp =
    pb::gp_hash_table<Text, u64, std::hash<Text>, std::equal_to<Text>, Mask, pb::linear_probe_fn<>, Resize, true>;

template <class M, class K = typename M::key_type>
Work insert_all(M& map, const Round<K>& round) {
    return each(round.keys, [&](const K& key) { return map.insert({key, digest(key)}).second; });
}

template <class M, class K = typename M::key_type>
Work get_all(M& map, const std::vector<K>& keys) {
    return each(keys, [&](const K& key) {
        const auto found = map.find(key);
        return found == map.end() ? 0 : found->second;
    });
}

template <class M, class K = typename M::key_type>
void basic(Job& job) {
    job.run<M, K>([](Batch<M, K>& batch) {
        batch.build("insert", insert_all<M>);
        batch.bytes("bytes");
        batch.time("hit", [](M& map, const Round<K>& round) { return get_all(map, round.hits); });
        batch.time("miss", [](M& map, const Round<K>& round) { return get_all(map, round.probes); });
        batch.time("iterate", [](M& map, const Round<K>&) {
            u64 sum = 0;
            for (const auto& entry : map) sum += entry.second;
            return Work{map.size(), sum};
        });
        batch.build("remove", [](M& map, const Round<K>& round) {
            return each(round.victims, [&](const K& key) { return map.erase(key); });
        });
    });
}

int main(int count, char** arguments) {
    return compete(count, arguments, {
        {"gp", basic<pb::gp_hash_table<u64, u64>>},
        {"cc", basic<pb::cc_hash_table<u64, u64>>},
        {"gp-text", basic<pb::gp_hash_table<Text, u64>>},
        {"cc-text", basic<pb::cc_hash_table<Text, u64>>},
        {"gp-stored", basic<StoredGp>},
        {"cc-stored", basic<StoredCc>},
    });
}
