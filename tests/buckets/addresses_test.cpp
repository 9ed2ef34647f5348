#include <catch2/catch.hpp>

#include "support/s3/credential_process.hpp"
#include "support/s3/endpoint.hpp"
#include "support/s3/key_services.hpp"

// These functions only make and check text: no test here opens a connection.
namespace platen::s3 {
namespace {

using Catch::Contains;

TEST_CASE("a region is addressed in the domain of its partition") {
  const Endpoint amazon;
  CHECK(amazon.bucket_url("b", "eu-west-2") == "https://b.s3.eu-west-2.amazonaws.com");
  CHECK(amazon.bucket_url("b", "eusc-de-east-1") == "https://b.s3.eusc-de-east-1.amazonaws.eu");
  CHECK(amazon.bucket_url("a.b", "cn-north-1") == "https://s3.cn-north-1.amazonaws.com.cn/a.b");
  CHECK(amazon_host("sts", "eusc-de-east-1") == "sts.eusc-de-east-1.amazonaws.eu");
  CHECK(amazon_host("s3", "us-gov-west-1") == "s3.us-gov-west-1.amazonaws.com");
  CHECK(amazon_host("s3", "us-isob-east-1") == "s3.us-isob-east-1.sc2s.sgov.gov");
}

TEST_CASE("a container's agent is local, or is asked over TLS") {
  CHECK(container_agent_url("", "").empty());
  CHECK(container_agent_url("/v2/a", "http://localhost/b") == "http://169.254.170.2/v2/a");
  for (const char* url : {"http://169.254.170.23/v1", "http://[fd00:ec2::23]/v1",
                          "http://127.0.0.2:80/", "http://LOCALHOST", "https://keys.example"})
    CHECK(container_agent_url("", url) == url);
  for (const char* url : {"http://keys.example", "http://127.0.0.1.example/",
                          "http://localhost@keys.example/", "ftp://localhost/", "localhost"})
    CHECK_THROWS_WITH(container_agent_url("", url), Contains("FULL_URI"));
  CHECK_THROWS_WITH(container_agent_url("v2/a", ""), Contains("RELATIVE_URI"));
}

TEST_CASE("a credential_process must have its quotes closed") {
  CHECK(command_words("a  'b \\' \"c\\d\"") == std::vector<std::string>{"a", "b \\", "c\\d"});
  CHECK_THROWS_WITH(command_words("a 'b"), Contains("quotes"));
}

}  // namespace
}  // namespace platen::s3
