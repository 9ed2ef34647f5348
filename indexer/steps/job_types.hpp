#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/catalogue/change.hpp"
#include "support/settings/settings.hpp"

// How the jobs API names steps: by a type, and for some types by a model.
namespace platen::indexer {

/// "scan", "read", or the type of the job's step.
std::string_view job_type_of(const store::Job& job);
/// Empty if the job has none.
std::string model_of(const store::Job& job);

/// The types of the jobs that can be asked for on a book's pages.
std::vector<std::string_view> page_job_types();
/// Those of `page_job_types` for which a model may be named.
std::vector<std::string_view> job_types_with_model();

/// The change that makes such a job, but for its book and pages. `model` may be empty. Throws
/// Fault::bad_request if there is no such type, or the model cannot be used.
store::QueuePages pages_job(std::string_view type, std::string_view model,
                            const Settings& settings);

}  // namespace platen::indexer
