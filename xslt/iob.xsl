<?xml version="1.0" encoding="UTF-8"?>
<!-- A token a line, in CoNLL-2003's order of columns: form, tag, chunk label, name label. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <xsl:param name="scheme" select="'IOB2'"/>
  <!-- The labels of the last column, parted by spaces or commas. By default, all. -->
  <xsl:param name="types" select="''"/>
  <xsl:variable name="wanted" select="concat(' ', translate($types, ',', ' '), ' ')"/>

  <xsl:template match="/corpus">
    <xsl:call-template name="require">
      <xsl:with-param name="value" select="$scheme"/>
      <xsl:with-param name="among" select="'IOB2 BILOU'"/>
    </xsl:call-template>
    <xsl:for-each select="document">
      <xsl:text>-DOCSTART-&#9;-X-&#9;O&#9;O&#10;&#10;</xsl:text>
      <xsl:for-each select="block/s[descendant::w or descendant::pc]">
        <xsl:apply-templates select="descendant::*[self::w or self::pc]"/>
        <xsl:text>&#10;</xsl:text>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <!-- Labels cannot nest, so a token gets its base chunk, which holds no other, and its outermost name. -->
  <xsl:template match="w | pc">
    <xsl:variable name="chunk" select="ancestor::*[@class = 'NP' or @function = 'chunk'][1]"/>
    <xsl:variable name="names" select="ancestor::*[@class != 'NP' or self::phr[@type and not(@function = 'chunk')]]"/>
    <xsl:call-template name="cell"/>
    <xsl:text>&#9;</xsl:text>
    <xsl:call-template name="cell"><xsl:with-param name="text" select="@msd | self::*[not(@msd)]/@upos"/></xsl:call-template>
    <xsl:call-template name="label">
      <xsl:with-param name="phrase" select="$chunk[not(descendant::*[@class = 'NP' or @function = 'chunk'])]"/>
    </xsl:call-template>
    <xsl:call-template name="label">
      <xsl:with-param name="phrase"
          select="$names[not($types) or contains($wanted, concat(' ', @class | self::phr/@type, ' '))][1]"/>
    </xsl:call-template>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template name="label">
    <xsl:param name="phrase"/>
    <xsl:text>&#9;</xsl:text>
    <xsl:choose>
      <xsl:when test="not($phrase)">O</xsl:when>
      <xsl:when test="$scheme = 'BILOU' and @end = $phrase/@end and @start = $phrase/@start">U-</xsl:when>
      <xsl:when test="$scheme = 'BILOU' and @end = $phrase/@end">L-</xsl:when>
      <xsl:when test="@start = $phrase/@start">B-</xsl:when>
      <xsl:otherwise>I-</xsl:otherwise>
    </xsl:choose>
    <xsl:apply-templates select="$phrase" mode="label"/>
  </xsl:template>
</xsl:stylesheet>
