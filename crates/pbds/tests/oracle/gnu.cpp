// Runs a script on the GNU pb_ds container that the argument names.
// Each line of the script is `OPERATION KEY NUMBER`, and gets one line in answer.
#include <cstdint>
#include <ext/pb_ds/assoc_container.hpp>
#include <ext/pb_ds/priority_queue.hpp>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>

namespace pb = __gnu_pbds;

using u64 = std::uint64_t;
using Text = std::string;
using std::to_string;

template <class Answer>
void serve(Answer answer) {
    Text operation, key;
    for (u64 number; std::cin >> operation >> key >> number;) std::cout << answer(operation, key, number) << '\n';
}

template <class Entry>
Text show(const Entry& entry) {
    return entry.first + "=" + to_string(entry.second);
}

template <class Map, class Iterator>
Text show_at(Map& map, Iterator at) {
    return at == map.end() ? "none" : show(*at);
}

template <class Iterator>
Text show_all(Iterator at, Iterator end) {
    Text all;
    for (; at != end; ++at) all += show(*at) + " ";
    return all;
}

// What every map can do.
template <class Map>
Text map_answer(Map& map, const Text& operation, const Text& key, u64 number) {
    if (operation == "add") return to_string(map.find(key) == map.end() && map.insert({key, number}).second);
    if (operation == "find") return show_at(map, map.find(key));
    if (operation == "erase") return to_string(map.erase(key));
    if (operation == "erase_if") {
        return to_string(map.erase_if([&](const auto& entry) { return entry.second % 16 == number % 16; }));
    }
    if (operation == "entries") return show_all(map.begin(), map.end());
    if (operation == "sorted") {
        const std::map<Text, u64> sorted(map.begin(), map.end());
        return show_all(sorted.begin(), sorted.end());
    }
    throw std::invalid_argument(operation);
}

template <class Map>
Text branch_answer(Map& map, const Text& operation, const Text& key, u64 number) {
    if (operation == "rank") return to_string(map.order_of_key(key));
    if (operation == "select") return show_at(map, map.find_by_order(number));
    if (operation == "ceiling") return show_at(map, map.lower_bound(key));
    if (operation == "split") {
        Map upper;
        map.split(key, upper);
        const Text sizes = to_string(map.size()) + " " + to_string(upper.size());
        map.join(upper);
        return sizes;
    }
    if (operation == "join") {
        Map other;
        other.insert({key, number});
        try {
            map.join(other);
        } catch (const pb::join_error&) {
            return "refused";
        }
        return to_string(map.size());
    }
    return map_answer(map, operation, key, number);
}

template <class Map>
void serve_map() {
    Map map;
    serve([&](const Text& operation, const Text& key, u64 number) { return map_answer(map, operation, key, number); });
}

template <class Map>
void serve_branch() {
    Map map;
    serve([&](const Text& operation, const Text& key, u64 number) {
        return branch_answer(map, operation, key, number);
    });
}

template <class Tag>
using Tree = pb::tree<Text, u64, std::less<Text>, Tag, pb::tree_order_statistics_node_update>;

template <template <class...> class Update>
using Trie = pb::trie<Text, u64, pb::trie_string_access_traits<>, pb::pat_trie_tag, Update>;

// A GNU trie has one node update, so prefix search needs a trie of its own.
void serve_prefixes() {
    Trie<pb::trie_prefix_search_node_update> trie;
    serve([&](const Text& operation, const Text& key, u64 number) {
        if (operation != "prefix") return map_answer(trie, operation, key, number);
        const auto [first, end] = trie.prefix_range(key);
        return show_all(first, end);
    });
}

// The key of a line names an element, and its number is the priority.
template <class Tag>
void serve_heap() {
    using Heap = pb::priority_queue<u64, std::less<u64>, Tag>;
    Heap heap;
    std::map<Text, typename Heap::point_iterator> handles;
    serve([&](const Text& operation, const Text& key, u64 number) {
        const auto matches = [&](u64 priority) { return priority % 16 == number % 16; };
        Text answer;
        if (operation == "push") {
            handles[key] = heap.push(number);
        } else if (operation == "pop") {
            heap.pop();
        } else if (operation == "modify") {
            answer = to_string(*handles.at(key));
            heap.modify(handles.at(key), number);
        } else if (operation == "erase") {
            answer = to_string(*handles.at(key));
            heap.erase(handles.at(key));
        } else if (operation == "erase_if") {
            answer = to_string(heap.erase_if(matches));
        } else if (operation == "split") {
            Heap other;
            heap.split(matches, other);
            answer = to_string(other.size());
            heap.join(other);
        } else {
            throw std::invalid_argument(operation);
        }
        return answer + " " + to_string(heap.size()) + " " + to_string(heap.empty() ? 0 : heap.top());
    });
}

int main(int, char** arguments) {
    const std::map<Text, void (*)()> containers = {
        {"rb", serve_branch<Tree<pb::rb_tree_tag>>},
        {"splay", serve_branch<Tree<pb::splay_tree_tag>>},
        {"ov", serve_branch<Tree<pb::ov_tree_tag>>},
        {"trie", serve_branch<Trie<pb::trie_order_statistics_node_update>>},
        {"prefixes", serve_prefixes},
        {"gp", serve_map<pb::gp_hash_table<Text, u64>>},
        {"cc", serve_map<pb::cc_hash_table<Text, u64>>},
        {"list", serve_map<pb::list_update<Text, u64>>},
        {"pairing", serve_heap<pb::pairing_heap_tag>},
        {"binomial", serve_heap<pb::binomial_heap_tag>},
        {"rc_binomial", serve_heap<pb::rc_binomial_heap_tag>},
        {"thin", serve_heap<pb::thin_heap_tag>},
    };
    containers.at(arguments[1])();
}
