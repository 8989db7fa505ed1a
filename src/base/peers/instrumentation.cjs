// Without the API, this package cannot be loaded either. Its browser build serves then: that only lacks the hooks
// on `require`, of which we use none.
try {
  module.exports = require('#installed/instrumentation');
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND') throw error;
  module.exports = require('#bundled/instrumentation');
}
