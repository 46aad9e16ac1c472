package io.multikey.transfer.read;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * The elements of one part of a workbook, in turn. It has no DTD, so nothing is fetched or
 * expanded.
 */
final class Xml implements AutoCloseable {
  /** A cell of Excel's has at most 32,767 characters. */
  static final int LONGEST = 1 << 20;

  private static final int DEEPEST = 64;

  private final Metered bytes;
  private final XMLStreamReader reader;
  private int depth;

  Xml(Archive.Contents part) throws IOException {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, DEEPEST);
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    bytes = new Metered(part.open(), LONGEST);
    try {
      reader = factory.createXMLStreamReader(bytes);
    } catch (XMLStreamException e) {
      throw broken(e);
    }
  }

  /** How many elements are open. */
  int depth() {
    return depth;
  }

  /**
   * Goes to the next element within the one that was open at this depth, and gives its name; null
   * at that one's end.
   */
  @Nullable String nextWithin(int outer) throws IOException {
    try {
      while (depth >= outer && reader.hasNext()) {
        bytes.allow(LONGEST);
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          depth++;
          return reader.getLocalName();
        }
        depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      }
      return null;
    } catch (XMLStreamException e) {
      throw broken(e);
    }
  }

  /** In any namespace; empty if there is none. */
  String attribute(String name) {
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      if (reader.getAttributeLocalName(i).equals(name)) {
        return reader.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Of the element that has just begun, which this ends. */
  String text() throws IOException {
    try {
      depth--;
      return reader.getElementText();
    } catch (XMLStreamException e) {
      throw broken(e);
    }
  }

  /** The runs of a text with formats, without the readings that Japanese has beside them. */
  String richText() throws IOException {
    StringBuilder text = new StringBuilder();
    int outer = depth;
    for (String name = nextWithin(outer); name != null; name = nextWithin(outer)) {
      if (name.equals("rPh")) {
        skip();
      } else if (name.equals("t") && text.append(text()).length() > LONGEST) {
        throw new IOException("a cell has more than " + LONGEST + " characters");
      }
    }
    return unescaped(text.toString());
  }

  /** What XML cannot carry is written as in _x000D_. */
  static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : Pattern.compile("_x([0-9A-Fa-f]{4})_")
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString((char) Integer.parseInt(code.group(1), 16))));
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private void skip() throws IOException {
    int outer = depth;
    String name;
    do {
      name = nextWithin(outer);
    } while (name != null);
  }

  private static IOException broken(XMLStreamException cause) {
    return new IOException(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
  }
}
