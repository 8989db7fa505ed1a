export default {
  packages: { '@xdevplatform/xdk@0.6.6': { files: /^dist\/index\.js$/, call: /let path =/g } },
  written: `
  /2/(tweets|users|lists|spaces|dm_events|dm_conversations)(|/{}) /2/users/(me|by|search|by/username/{})
  /2/tweets/(search|counts)/(recent|all) /2/tweets/(search/stream|search/stream/rules|sample/stream)
  /2/tweets/{}/(liking_users|retweeted_by|quote_tweets|retweets|hidden) /2/lists/{}/(tweets|members|members/{})
  /2/users/{}/(tweets|mentions|followers|liked_tweets|owned_lists|timelines/reverse_chronological)
  /2/users/{}/(following|likes|retweets|bookmarks|muting|blocking)(|/{})
  /2/dm_conversations(|/with)/{}/(messages|dm_events) /2/media/upload(|/initialize|/{}/append|/{}/finalize)
  /2/oauth2/(token|revoke) /oauth2/token /oauth/(request_token|access_token) /2/usage/tweets
  /1.1/(media/upload|account/verify_credentials|statuses/update|users/show|search/tweets).json`,
};
