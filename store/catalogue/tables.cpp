#include "store/catalogue/tables.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/catalogue/fields.hpp"
#include "store/collections/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/encoding/packing.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/jobs/step_results.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/people/logins.hpp"
#include "store/review/tables.hpp"
#include "store/shelving/deliveries.hpp"
#include "store/versions/tables.hpp"

namespace platen::store {

PLATEN_ENCODED(Change);
PLATEN_ENCODED(Membership);
PLATEN_ENCODED(ChangeResult);

TableList all_tables() {
  TableList all{&meta_table, &membership_table, &results_table, &undecided_table};
  for (const TableList& own :
       {book_tables(), tally_tables(), page_tables(), job_tables(), book_queue_tables(),
        step_result_tables(), version_tables(), illustration_tables(), contents_tables(),
        review_tables(), login_tables(), collection_tables(), delivery_tables()})
    all.insert(all.end(), own.begin(), own.end());
  return all;
}

}  // namespace platen::store
