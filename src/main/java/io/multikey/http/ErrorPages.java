package io.multikey.http;

import io.multikey.model.Refusal;

/** Shows a refusal to a person, where {@link Problems} would tell a program. */
public interface ErrorPages {
  Reply reply(Call call, Refusal refusal);
}
