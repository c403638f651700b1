// GNU's self-organising list, running the script of src/bin/list/main.rs.
#include <ext/pb_ds/assoc_container.hpp>

#include "harness.hpp"

using List = __gnu_pbds::list_update<u64, u64>;

void skewed(Job& job) {
    job.run<List, u64>([](Batch<List, u64>& batch) {
        batch.build("insert", [](List& list, const Round<u64>& round) {
            return each(round.keys, [&](u64 key) { return list.insert({key, key}).second; });
        });
        batch.bytes("bytes");
        batch.time("find", [](List& list, const Round<u64>& round) {
            return each(round.hits, [&](u64 key) {
                const auto found = list.find(key);
                return found == list.end() ? 0 : found->second;
            });
        });
    });
}

int main(int count, char** arguments) { return compete(count, arguments, {{"skewed", skewed}}); }
