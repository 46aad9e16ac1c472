package io.multikey.http.v2;

import io.multikey.catalog.vocabulary.LinkFilter;
import io.multikey.model.Statement;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;

/** The parameters that choose links: for each field, the values wanted and those not. */
@RegisterForReflection
public record LinkParameters(
    @QueryParam("id") List<String> id,
    @QueryParam("not.id") List<String> notId,
    @QueryParam("kind")
        @Parameter(schema = @Schema(type = SchemaType.ARRAY, implementation = Statement.Kind.class))
        List<String> kind,
    @QueryParam("not.kind")
        @Parameter(schema = @Schema(type = SchemaType.ARRAY, implementation = Statement.Kind.class))
        List<String> notKind,
    @QueryParam("tag") List<String> tag,
    @QueryParam("not.tag") List<String> notTag,
    @QueryParam("relation") List<String> relation,
    @QueryParam("not.relation") List<String> notRelation,
    @QueryParam("related") List<String> related,
    @QueryParam("not.related") List<String> notRelated,
    @QueryParam("filter") List<String> filter,
    @QueryParam("not.filter") List<String> notFilter,
    @QueryParam("context") List<String> context,
    @QueryParam("not.context") List<String> notContext,
    @QueryParam("type") List<String> type,
    @QueryParam("not.type") List<String> notType,
    @QueryParam("encoding") List<String> encoding,
    @QueryParam("not.encoding") List<String> notEncoding,
    @QueryParam("data") List<String> data,
    @QueryParam("not.data") List<String> notData,
    @QueryParam("dataBase64") List<String> dataBase64,
    @QueryParam("not.dataBase64") List<String> notDataBase64) {
  LinkFilter toFilter() {
    Map<LinkFilter.Field, List<String>> wanted = new EnumMap<>(LinkFilter.Field.class);
    Map<LinkFilter.Field, List<String>> unwanted = new EnumMap<>(LinkFilter.Field.class);
    for (LinkFilter.Field field : LinkFilter.Field.values()) {
      Map.Entry<List<String>, List<String>> given =
          switch (field) {
            case ID -> Map.entry(id, notId);
            case KIND -> Map.entry(kind, notKind);
            case TAG -> Map.entry(tag, notTag);
            case RELATION -> Map.entry(relation, notRelation);
            case RELATED -> Map.entry(related, notRelated);
            case FILTER -> Map.entry(filter, notFilter);
            case CONTEXT -> Map.entry(context, notContext);
            case TYPE -> Map.entry(type, notType);
            case ENCODING -> Map.entry(encoding, notEncoding);
            case DATA -> Map.entry(data, notData);
            case DATA_BASE64 -> Map.entry(dataBase64, notDataBase64);
          };
      wanted.put(field, given.getKey());
      unwanted.put(field, given.getValue());
    }
    return new LinkFilter(wanted, unwanted);
  }
}
