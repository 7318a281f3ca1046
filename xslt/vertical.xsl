<?xml version="1.0" encoding="UTF-8"?>
<!-- Vertical text for CWB and Sketch Engine: a token a line as form, tag and lemma, and a structure's tag a line. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <!-- The name of a document's structure: Sketch Engine expects doc, and CQPweb text. -->
  <xsl:param name="document" select="'doc'"/>
  <!-- Whether <g/> stands between tokens with no space between them. -->
  <xsl:param name="glue" select="'yes'"/>

  <xsl:template match="/corpus" priority="1">
    <xsl:call-template name="require"><xsl:with-param name="value" select="$glue"/></xsl:call-template>
    <xsl:for-each select="document">
      <xsl:variable name="name"><xsl:apply-templates select="." mode="name"/></xsl:variable>
      <xsl:value-of select="concat('&lt;', $document, ' id=&quot;')"/>
      <xsl:call-template name="value"><xsl:with-param name="text" select="$name"/></xsl:call-template>
      <xsl:text>"</xsl:text>
      <xsl:apply-templates select="@title | @lang"/>
      <xsl:text>&gt;&#10;</xsl:text>
      <xsl:for-each select="block">
        <xsl:value-of select="concat('&lt;p type=&quot;', @element, '&quot;&gt;&#10;')"/>
        <xsl:apply-templates select="s[string()]"/>
        <xsl:text>&lt;/p&gt;&#10;</xsl:text>
      </xsl:for-each>
      <xsl:value-of select="concat('&lt;/', $document, '&gt;&#10;')"/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="/corpus/document/block/s">
    <xsl:text>&lt;s</xsl:text>
    <xsl:apply-templates select="@id"/>
    <xsl:text>&gt;&#10;</xsl:text>
    <xsl:apply-templates select="*[string()]"/>
    <xsl:text>&lt;/s&gt;&#10;</xsl:text>
  </xsl:template>

  <!-- A corpus declares its structures, so there are only three for phrases: np, name and phr. -->
  <xsl:template match="*">
    <xsl:variable name="name">
      <xsl:choose>
        <xsl:when test="@class = 'NP'">np</xsl:when>
        <xsl:when test="self::np">name</xsl:when>
        <xsl:otherwise>phr</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:variable name="type">
      <xsl:value-of select="self::*[$name = 'np']/@type"/>
      <xsl:apply-templates select="self::*[$name != 'np']" mode="label"/>
    </xsl:variable>
    <xsl:value-of select="concat('&lt;', $name, ' type=&quot;')"/>
    <xsl:call-template name="value"><xsl:with-param name="text" select="$type"/></xsl:call-template>
    <xsl:text>"</xsl:text>
    <xsl:apply-templates select="@lemma | @ref | @when | @value"/>
    <xsl:text>&gt;&#10;</xsl:text>
    <xsl:apply-templates select="*[string()]"/>
    <xsl:value-of select="concat('&lt;/', $name, '&gt;&#10;')"/>
  </xsl:template>

  <xsl:template match="w | pc">
    <xsl:call-template name="column"><xsl:with-param name="text" select="."/></xsl:call-template>
    <xsl:text>&#9;</xsl:text>
    <xsl:call-template name="column"><xsl:with-param name="text" select="@msd | self::*[not(@msd)]/@upos"/></xsl:call-template>
    <xsl:text>&#9;</xsl:text>
    <xsl:call-template name="column"><xsl:with-param name="text" select="@lemma | self::*[not(@lemma)]"/></xsl:call-template>
    <xsl:text>&#10;</xsl:text>
    <xsl:if test="@join and $glue = 'yes'">&lt;g/&gt;&#10;</xsl:if>
  </xsl:template>

  <xsl:template match="@*">
    <xsl:value-of select="concat(' ', name(), '=&quot;')"/>
    <xsl:call-template name="value"/>
    <xsl:text>"</xsl:text>
  </xsl:template>

  <xsl:template name="column">
    <xsl:param name="text"/>
    <xsl:call-template name="escaped">
      <xsl:with-param name="text" select="$text"/>
      <xsl:with-param name="signs" select="'&amp;&lt;&gt;'"/>
      <xsl:with-param name="words" select="'&amp;amp; &amp;lt; &amp;gt;'"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template name="value">
    <xsl:param name="text" select="."/>
    <xsl:call-template name="escaped">
      <xsl:with-param name="text" select="$text"/>
      <xsl:with-param name="signs" select="'&amp;&lt;&gt;&quot;'"/>
      <xsl:with-param name="words" select="'&amp;amp; &amp;lt; &amp;gt; &amp;quot;'"/>
    </xsl:call-template>
  </xsl:template>
</xsl:stylesheet>
