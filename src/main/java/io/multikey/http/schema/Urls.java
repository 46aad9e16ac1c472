package io.multikey.http.schema;

import io.multikey.catalog.addresses.Ambiguity;
import io.multikey.model.At;
import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.PercentEncoding;

/** The paths under which things are served. */
public final class Urls {
  /** Proxies commonly refuse a longer request line. */
  private static final int PORTABLE_LENGTH = 8000;

  /** One for the process, as the port is, and set before the first request. */
  private static volatile String prefix = "";

  private Urls() {}

  /** Puts the service below a path, as a proxy shows it. */
  public static void mountAt(String path) {
    prefix = path;
  }

  /** Empty, or a slash and more. */
  public static String prefix() {
    return prefix;
  }

  /** The URL of one of the service's own paths. */
  public static String of(String path) {
    return prefix + path;
  }

  public static String section(SectionName section) {
    return prefix + "/v2/sections/" + section;
  }

  public static String item(SectionName section, Key key) {
    return section(section) + "/items/" + PercentEncoding.encode(key.text());
  }

  public static String value(SectionName section, Key key) {
    return item(section, key) + "/value";
  }

  public static String value(SectionName section, TagList address) {
    return section(section) + "/values/" + segment(address);
  }

  /** The URL by address if there is a usable one, and otherwise by key. */
  public static String value(SectionName section, Ambiguity.Candidate candidate) {
    String byAddress = candidate.address() == null ? null : value(section, candidate.address());
    return byAddress == null || byAddress.length() > PORTABLE_LENGTH
        ? value(section, candidate.hit().key())
        : byAddress;
  }

  /** The same read at another point. */
  public static String at(At at, String url) {
    return at.isNow() ? url : url + "?at=" + at;
  }

  public static String segment(TagList address) {
    return PercentEncoding.encode(AddressSyntax.print(address));
  }
}
