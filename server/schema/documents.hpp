#pragma once

#include "server/schema/operation.hpp"

// Declarations for routes that answer with a page for people, or with a IIIF document. The IIIF
// specifications define those, so their schemas name the main properties and allow others.
namespace platen::server::documents {

void html_page(Operation& operation);
void plain_text(Operation& operation);

void image_service(Operation& operation);
void image_information(Operation& operation);
void image(Operation& operation);

void collection(Operation& operation);
void manifest(Operation& operation);
void sequence(Operation& operation);
void range(Operation& operation);
void canvas(Operation& operation);
void annotation_page(Operation& operation);
void annotation(Operation& operation);

void search_results(Operation& operation);
void search_terms(Operation& operation);

void access_token(Operation& operation);
void probe_result(Operation& operation);

}  // namespace platen::server::documents
