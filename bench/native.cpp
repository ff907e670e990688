// Times the three solvers of <sumfit/sumfit.hpp>, for bench/native.py.
//
//     native FILE EPS SECONDS BYTES THREADS REPEAT_UNDER REPEAT_FOR
//
// FILE has a line for each instance: the problem, the target, the number of values, the values.
// Each gets a line of JSON, with the time and the answer or with a fault.
#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <sumfit/sumfit.hpp>

namespace {

struct Question {
    std::string problem;
    std::int64_t target = 0;
    std::vector<std::int64_t> values;
};

/// As in bench/measure.py: a quick first call is followed by several, whose median counts.
struct Repeats {
    static constexpr std::size_t fewest = 3;
    double under;
    double at_least_for;
};

bool read(std::istream& file, Question& question) {
    if (!(file >> question.problem)) return false;
    std::size_t count = 0;
    file >> question.target >> count;
    question.values.resize(count);
    for (std::int64_t& value : question.values) file >> value;
    if (!file) throw std::runtime_error("an instance is cut short, or does not fit 64 bits");
    return true;
}

sumfit::Solution solve(const Question& question, const sumfit::Settings& settings) {
    if (question.problem == "partition") return sumfit::partition(question.values, settings);
    if (question.problem == "subset_sum")
        return sumfit::subset_sum(question.values, question.target, settings);
    return sumfit::unbounded_subset_sum(question.values, question.target, settings);
}

std::pair<double, sumfit::Solution> timed(const Question& question,
                                          const sumfit::Settings& settings) {
    const auto start = std::chrono::steady_clock::now();
    sumfit::Solution solution = solve(question, settings);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return {taken.count(), std::move(solution)};
}

std::string decimal(sumfit::Int number) {
    if (number < 0) return "-" + decimal(-number);
    return (number < 10 ? "" : decimal(number / 10)) + static_cast<char>('0' + number % 10);
}

template <class Numbers>
std::string listed(const Numbers& numbers) {
    std::string text;
    for (const auto number : numbers) text += (text.empty() ? "" : ",") + decimal(number);
    return "[" + text + "]";
}

void measure(const Question& question, const sumfit::Settings& settings, Repeats repeats) {
    const auto [first, solution] = timed(question, settings);
    if (solution.stopped) {
        std::cout << R"({"fault": "timeout"})" << std::endl;
        return;
    }
    std::vector<double> times;
    double spent = 0;
    while (first < repeats.under &&
           (times.size() < Repeats::fewest || spent < repeats.at_least_for)) {
        spent += times.emplace_back(timed(question, settings).first);
    }
    if (times.empty()) times.push_back(first);
    std::sort(times.begin(), times.end());
    const double median = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
    std::cout << R"({"seconds": )" << median << R"(, "indices": )" << listed(solution.indices)
              << R"(, "copies": )" << listed(solution.counts) << R"(, "bound": )"
              << decimal(solution.bound) << "}" << std::endl;
}

}  // namespace

int main(int count, char** words) {
    const std::vector<std::string> arguments(words + 1, words + count);
    std::ifstream file(arguments.at(0));
    sumfit::Settings settings;
    settings.eps = std::stod(arguments.at(1));
    settings.limits.seconds = std::stod(arguments.at(2));
    settings.limits.bytes = std::stoull(arguments.at(3));
    settings.limits.threads = static_cast<unsigned>(std::stoul(arguments.at(4)));
    const Repeats repeats{std::stod(arguments.at(5)), std::stod(arguments.at(6))};
    for (Question question; read(file, question);) {
        try {
            measure(question, settings, repeats);
        } catch (const sumfit::ResourceError&) {
            std::cout << R"({"fault": "ResourceError"})" << std::endl;
        } catch (const std::invalid_argument&) {
            std::cout << R"({"fault": "invalid_argument"})" << std::endl;
        }
    }
}
