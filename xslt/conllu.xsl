<?xml version="1.0" encoding="UTF-8"?>
<!-- CoNLL-U from the plain view. Names go into MISC as NER=B-PER and NER=I-PER. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text" encoding="UTF-8"/>

  <!-- The classes of the spans to write. Of nested ones, the outermost counts. -->
  <xsl:param name="classes" select="'PER,LOC,ORG,MISC,NAME'"/>
  <xsl:variable name="wanted" select="concat(',', translate($classes, ' ', ','), ',')"/>

  <!-- The name of the file without its folders, for sentences that have no identifier. -->
  <xsl:variable name="file">
    <xsl:call-template name="last-step">
      <xsl:with-param name="path" select="translate(normalize-space(/corpus/@file), '\ &lt;>', '/_')"/>
    </xsl:call-template>
  </xsl:variable>

  <xsl:template match="/">
    <xsl:for-each select="corpus/document">
      <xsl:variable name="name">
        <xsl:value-of select="$file"/>
        <xsl:if test="last() > 1 or ../@before"><xsl:value-of select="concat('-', position() + sum(../@before))"/></xsl:if>
      </xsl:variable>
      <xsl:variable name="sentences" select="block/s[.//w or .//pc]"/>
      <xsl:if test="$sentences and not($sentences[1]/@numbered = 'source' or $sentences[1]/@comments)">
        <xsl:text># newdoc id = </xsl:text>
        <xsl:value-of select="normalize-space((@id | @n)[1])"/>
        <xsl:if test="not(@id | @n)"><xsl:value-of select="$name"/></xsl:if>
        <xsl:text>&#10;</xsl:text>
      </xsl:if>
      <xsl:apply-templates select="$sentences">
        <xsl:with-param name="document" select="string($name)"/>
      </xsl:apply-templates>
      <xsl:if test="@closing-comments"><xsl:value-of select="concat(@closing-comments, '&#10;')"/></xsl:if>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="s">
    <xsl:param name="document"/>
    <xsl:choose>
      <xsl:when test="starts-with(@comments, '#')"><xsl:value-of select="concat(@comments, '&#10;')"/></xsl:when>
      <xsl:when test="not(@numbered = 'source')">
        <xsl:if test="not(preceding-sibling::s[1])"># newpar&#10;</xsl:if>
        <xsl:value-of select="concat('# sent_id = ', @id)"/>
        <xsl:if test="not(@id)"><xsl:value-of select="concat($document, '-s', position())"/></xsl:if>
        <xsl:value-of select="concat('&#10;# text = ', normalize-space(), '&#10;')"/>
      </xsl:when>
    </xsl:choose>
    <xsl:variable name="tokens" select="descendant::*[self::w or self::pc]"/>
    <xsl:apply-templates select="$tokens[1]/gap[starts-with(@n, '0.')]"/>
    <xsl:apply-templates select="$tokens" mode="token">
      <xsl:with-param name="sentence" select="."/>
    </xsl:apply-templates>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <!-- A token's line; then those of its words, if it has several, and of the empty nodes after each. -->
  <xsl:template match="*" mode="token">
    <xsl:param name="sentence"/>
    <xsl:variable name="span" select="ancestor::*[@class][contains($wanted, concat(',', @class, ','))][last()]"/>
    <xsl:variable name="label">
      <xsl:if test="$span">
        <xsl:value-of select="concat(substring('IB', 1 + ($span/@start = @start), 1), '-', $span/@class)"/>
      </xsl:if>
    </xsl:variable>
    <xsl:variable name="words" select="word[../word[2]]"/>
    <xsl:variable name="misc">
      <xsl:choose>
        <xsl:when test="@join">
          <xsl:value-of select="@misc"/>
          <xsl:if test="not(contains(concat('|', @misc, '|'), '|SpaceAfter=No|'))">
            <xsl:if test="@misc">|</xsl:if>
            <xsl:text>SpaceAfter=No</xsl:text>
          </xsl:if>
        </xsl:when>
        <!-- A treebank's XML has a sentence a line, so only MISC tells what follows the last token. -->
        <xsl:when test="position() = last()"><xsl:value-of select="@misc"/></xsl:when>
        <xsl:when test="@misc">
          <xsl:call-template name="replace">
            <xsl:with-param name="items" select="@misc"/>
            <xsl:with-param name="old" select="'SpaceAfter=No'"/>
          </xsl:call-template>
        </xsl:when>
      </xsl:choose>
    </xsl:variable>
    <xsl:call-template name="line">
      <xsl:with-param name="id">
        <xsl:choose>
          <xsl:when test="$sentence/@numbered"><xsl:value-of select="@n"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="position()"/></xsl:otherwise>
        </xsl:choose>
      </xsl:with-param>
      <xsl:with-param name="form" select="concat(@written[normalize-space()], self::*[not(normalize-space(@written))])"/>
      <xsl:with-param name="upos" select="concat(@upos, substring('PUNCT', 1, 5 * boolean(self::pc[not(@upos or $sentence/@numbered = 'source')])))"/>
      <xsl:with-param name="misc" select="string($misc)"/>
      <xsl:with-param name="label" select="substring($label, 1, 99 * not($words))"/>
    </xsl:call-template>
    <xsl:for-each select="$words">
      <xsl:call-template name="line">
        <xsl:with-param name="label">
          <xsl:choose>
            <xsl:when test="position() = 1"><xsl:value-of select="$label"/></xsl:when>
            <xsl:when test="$span"><xsl:value-of select="concat('I-', $span/@class)"/></xsl:when>
          </xsl:choose>
        </xsl:with-param>
      </xsl:call-template>
      <xsl:apply-templates select="../gap[substring-before(@n, '.') = current()/@n]"/>
    </xsl:for-each>
    <xsl:if test="gap and not($words)"><xsl:apply-templates select="gap[not(starts-with(@n, '0.'))]"/></xsl:if>
  </xsl:template>

  <xsl:template match="gap"><xsl:call-template name="line"/></xsl:template>

  <xsl:template name="line">
    <xsl:param name="id" select="@n"/>
    <xsl:param name="form" select="@form"/>
    <xsl:param name="upos" select="@upos"/>
    <xsl:param name="misc" select="string(@misc)"/>
    <xsl:param name="label"/>
    <xsl:variable name="items">
      <xsl:choose>
        <xsl:when test="not(string($label))"><xsl:value-of select="$misc"/></xsl:when>
        <xsl:when test="contains(concat('|', $misc), '|NER=')">
          <xsl:call-template name="replace">
            <xsl:with-param name="items" select="$misc"/>
            <xsl:with-param name="old" select="'NER=O'"/>
            <xsl:with-param name="new" select="concat('|NER=', $label)"/>
          </xsl:call-template>
        </xsl:when>
        <xsl:otherwise><xsl:value-of select="concat('NER=', $label, substring('|', 1, boolean($misc)), $misc)"/></xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:variable name="xpos" select="@xpos | @msd[not(../@xpos)]"/>
    <!-- substring('_', 1, not(X)) is the underscore of an empty column. -->
    <xsl:value-of select="concat(
      $id, '&#9;',
      normalize-space($form), substring('_', 1, not(normalize-space($form))), '&#9;',
      normalize-space(@lemma), substring('_', 1, not(normalize-space(@lemma))), '&#9;',
      normalize-space($upos), substring('_', 1, not(normalize-space($upos))), '&#9;',
      normalize-space($xpos), substring('_', 1, not(normalize-space($xpos))), '&#9;',
      normalize-space(@feats), substring('_', 1, not(normalize-space(@feats))), '&#9;',
      normalize-space(@head), substring('_', 1, not(normalize-space(@head))), '&#9;',
      normalize-space(@deprel), substring('_', 1, not(normalize-space(@deprel))), '&#9;',
      normalize-space(@deps), substring('_', 1, not(normalize-space(@deps))), '&#9;',
      translate($items, '&#9;&#10;&#13;', '   '), substring('_', 1, not(string($items))), '&#10;')"/>
  </xsl:template>

  <!-- Items parted by bars, with one of them taken out or replaced. -->
  <xsl:template name="replace">
    <xsl:param name="items"/>
    <xsl:param name="old"/>
    <xsl:param name="new"/>
    <xsl:variable name="all" select="concat('|', $items, '|')"/>
    <xsl:variable name="item" select="concat('|', $old, '|')"/>
    <xsl:variable name="result" select="concat(substring-before($all, $item), $new, '|', substring-after($all, $item))"/>
    <xsl:choose>
      <xsl:when test="contains($all, $item)"><xsl:value-of select="substring($result, 2, string-length($result) - 2)"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="$items"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="last-step">
    <xsl:param name="path"/>
    <xsl:choose>
      <xsl:when test="contains($path, '/')">
        <xsl:call-template name="last-step">
          <xsl:with-param name="path" select="substring-after($path, '/')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="contains($path, '.xml')"><xsl:value-of select="substring-before($path, '.xml')"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="$path"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
