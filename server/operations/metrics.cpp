#include "server/operations/metrics.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace platen::server {

void Exposition::family(std::string_view name, std::string_view type, std::string_view help) {
  name_ = fmt::format("platen_{}", name);
  text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help, type);
}

void Exposition::sample(std::string_view labels, double value, std::string_view ending) {
  text_ += labels.empty() ? fmt::format("{}{} {}\n", name_, ending, value)
                          : fmt::format("{}{}{{{}}} {}\n", name_, ending, labels, value);
}

Metrics::Metrics(const std::vector<std::string_view>& kinds) {
  kinds_.try_emplace("other");
  for (const std::string_view kind : kinds) kinds_.try_emplace(kind);
}

void Metrics::count(std::string_view kind, const ExchangeOutcome& outcome) {
  const auto known = kinds_.find(kind);
  Counts& counts = known == kinds_.end() ? kinds_.at("other") : known->second;
  const double seconds = std::chrono::duration<double>(outcome.time).count();
  ++counts.by_status.at(outcome.status);
  ++counts.by_time.at(std::ranges::lower_bound(bounds, seconds) - bounds.begin());
  counts.microseconds += outcome.time.count();
  counts.bytes += outcome.bytes;
}

void Metrics::write(Exposition& out) const {
  const auto label_of = [](std::string_view kind) { return fmt::format("kind=\"{}\"", kind); };
  out.family("requests_total", "counter",
             "Requests that have ended; 499 if the client left first.");
  for (const auto& [kind, counts] : kinds_) {
    for (std::size_t status = 0; status < counts.by_status.size(); ++status) {
      if (const std::uint64_t count = counts.by_status.at(status); count > 0 || status == 200)
        out.sample(fmt::format("{},status=\"{}\"", label_of(kind), status),
                   static_cast<double>(count));
    }
  }
  out.family("request_duration_seconds", "histogram", "From a request until its reply is ready.");
  for (const auto& [kind, counts] : kinds_) {
    double total = 0;
    for (std::size_t i = 0; i < counts.by_time.size(); ++i) {
      total += static_cast<double>(counts.by_time.at(i));
      const std::string bound = i < bounds.size() ? fmt::format("{}", bounds.at(i)) : "+Inf";
      out.sample(fmt::format("{},le=\"{}\"", label_of(kind), bound), total, "_bucket");
    }
    out.sample(label_of(kind), static_cast<double>(counts.microseconds) / 1e6, "_sum");
    out.sample(label_of(kind), total, "_count");
  }
  out.family("reply_bytes_total", "counter", "In the bodies of replies.");
  for (const auto& [kind, counts] : kinds_)
    out.sample(label_of(kind), static_cast<double>(counts.bytes));
}

}  // namespace platen::server
