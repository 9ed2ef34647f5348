#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/review/article_edits.hpp"

// Articles, issues and advertisements, as the API takes and gives them.
namespace platen::server {

void describe(Fields& out, const services::ArticleList& list);
void describe(Fields& out, const services::ArticlesRun& run);
void describe(Fields& out, const services::ArticleArea& area);
void describe(Fields& out, const services::Article& article);
void describe(Fields& out, const services::ArticleDetails& details);
void describe(Fields& out, const services::PageReference& page);
void describe(Fields& out, const services::ArticlePage& page);
void describe(Fields& out, const services::ArticleImage& image);

void describe(Inputs& in, services::NewArticle& article);
void describe(Inputs& in, services::ArticleEdit& edit);

}  // namespace platen::server
