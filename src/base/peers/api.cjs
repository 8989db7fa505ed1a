// The build puts this in the place of the API. The API is a peer, so that it is the application's own copy. But
// Yarn installs no peers, and then a bundled copy serves.
try {
  module.exports = require('#installed/api');
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND') throw error;
  module.exports = require('#bundled/api');
}
