const PROVIDERS =
  `baseten|black-forest-labs|cerebras|cohere|deepinfra|fal-ai|featherless-ai|fireworks-ai|groq|
  hf-inference|hyperbolic|nebius|novita|nscale|openai|ovhcloud|publicai|replicate|sambanova|scaleway|together|wavespeed|
  zai-org`.replace(/\s/g, '');

const INFERENCE =
  '(chat/completions|completions|responses|embeddings|images/generations|audio/(speech|transcriptions)|models)';

/** The oldest repositories have no owner. */
const REPOSITORY = '/api/(models|datasets|spaces)/{}(|/{})';

export default {
  written: `
  (|/{provider}|/(${PROVIDERS}))/v1/${INFERENCE} /v1/models/{+} /(${PROVIDERS})/{+}
  /(groq/openai/v1|novita/v3/openai|fireworks-ai/inference/v1|cohere/compatibility/v1)/${INFERENCE}
  /(deepinfra/v1/openai|zai-org/api/paas/v4)/${INFERENCE} /fal-ai/{+}/requests/{}(|/status)
  /replicate/v1/(predictions|predictions/{}|models/{}/{}/predictions)
  (|/hf-inference)/models/{+}(|/v1/chat/completions|/pipeline/{}) (|/hf-inference)/pipeline/{}/{+}
  /api/(models|datasets|spaces|papers|daily_papers|whoami-v2|trending|quicksearch|notifications|tasks)
  /api/(models|datasets)-tags-by-type /api/repos/(create|delete|move) /api/papers/(search|{})
  ${REPOSITORY} ${REPOSITORY}/(revision|tree|commit|commits|preupload|paths-info|branch|tag|compare)/{+}
  ${REPOSITORY}/(refs|settings|tree|auth-check|lfs-files|xet-read-token/{}|xet-write-token/{})
  /api/(models|datasets|spaces)/{}/{}/(like|likers|discussions|discussions/{}|discussions/{}/(comment|status|merge))
  /api/datasets/{}/{}/(parquet|parquet/{+}|croissant) /api/partners/{}/models
  /api/spaces/{}/{}/(runtime|restart|pause|secrets|variables|hardware|duplicate|host|jwt)
  /api/collections(|/{}/{}|/{}/{}/items|/{}/{}/items/{}) /api/buckets/{}/{}(|/batch|/paths-info|/tree|/tree/{+})
  /api/(users|organizations)/{}/(overview|members|followers|following|likes) /api/settings/webhooks(|/{})
  /api/jobs/(hardware|{}|{}/{}|{}/{}/(cancel|duplicate|events|logs|metrics))
  /api/scheduled-jobs/{}(|/{}|/{}/(resume|run|suspend))`,
};
