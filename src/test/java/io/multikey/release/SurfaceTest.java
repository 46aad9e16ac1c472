package io.multikey.release;

import static io.multikey.testing.Client.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks against a release notice a loss, and nothing else. */
class SurfaceTest {
  private static final String RELEASED =
      """
      {'paths': {'/a/{id}': {'get': {
        'parameters': [{'name': 'limit', 'in': 'query', 'schema': {'type': 'integer'}}],
        'responses': {'200': {'headers': {'ETag': {}}, 'content': {'application/json': {
          'schema': {'allOf': [{'$ref': '#/components/schemas/Page'},
            {'properties': {'op': {'type': 'string', 'enum': ['put', 'drop']}}}]}}}}}}}},
       'components': {'schemas': {'Page': {'type': 'object', 'properties': {
         'next': {'type': 'string', 'nullable': true}, 'data': {}}}}}}
      """;

  private static List<String> lines(String document) {
    return Surface.described(json(document)).values().stream().flatMap(Collection::stream).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          get      | put       | GET /a/{id}
          limit    | count     | GET /a/{id} query limit integer
          integer  | string    | GET /a/{id} query limit integer
          ETag     | Tag       | GET /a/{id} 200 etag
          next     | more      | GET /a/{id} 200 $.next string
          data     | bytes     | GET /a/{id} 200 $.data
          drop     | remove    | GET /a/{id} 200 $.op =drop
          200      | 201       | GET /a/{id} 200
          """)
  void aLossFromTheDescriptionIsNoticed(String word, String replacement, String lost) {
    assertThat(Surface.lost(lines(RELEASED), lines(RELEASED.replace(word, replacement))))
        .contains(lost);
  }

  @Test
  void anotherLayoutWithMoreInItLosesNothing() {
    String generated =
        """
        {'paths': {'/a/{key}': {
          'parameters': [{'$ref': '#/components/parameters/L'}],
          'get': {'responses': {'200': {'headers': {'etag': {}}, 'content': {'application/json': {
            'schema': {'$ref': '#/components/schemas/Reply'}}}}}}}},
         'components': {
           'parameters': {'L': {'name': 'limit', 'in': 'query', 'schema': {'type': 'integer'}}},
           'schemas': {'Reply': {'type': 'object', 'properties': {
             'next': {'type': ['string', 'null']}, 'data': {'type': 'object'},
             'parent': {'$ref': '#/components/schemas/Reply'},
             'op': {'type': 'string', 'oneOf': [{'const': 'put'}, {'enum': ['drop', 'pin']}]}}}}}}
        """;
    assertThat(Surface.lost(lines(RELEASED), lines(generated))).isEmpty();
  }

  @Test
  void aLostMetricOrLabelIsNoticed() {
    assertThat(
            Surface.lost(
                Surface.metrics("a 1\nb{operation=\"get\"} 2\n"),
                Surface.metrics("# HELP a\nb{op=\"get\"} 2\n")))
        .containsExactly("a", "b operation", "b operation get");
  }

  @Test
  void anAnswerMayGainFieldsAndChangeItsEtagButNothingElse() {
    assertThat(
            Answers.differences(
                "$",
                json("{'etag':'1','same':1,'gone':null,'items':[{'v':'a'}],'tags':['a']}"),
                json("{'etag':'2','same':1,'added':1,'items':[{'v':'b'}],'tags':['a','b']}")))
        .map(difference -> difference.split(" ")[0])
        .containsExactly("$.gone", "$.items[0].v", "$.tags");
  }
}
