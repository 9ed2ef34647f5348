#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/jobs/jobs.hpp"

// Jobs as the API takes and gives them.
namespace platen::server {

struct JobList {
  std::vector<services::JobDetails> jobs;
  std::string next;
};

std::string job_url(const iiif::Addresses& urls, std::uint64_t id);

void describe(Fields& out, const JobList& list);
void describe(Fields& out, const services::JobDetails& details);

void describe(Inputs& in, services::JobFilter& filter);
void describe(Inputs& in, services::NewJob& job);
void describe(Inputs& in, services::NewDetection& detection);

}  // namespace platen::server
