<?xml version="1.0" encoding="UTF-8"?>
<!-- What the stylesheets share. A copy of one of them finds this file even if it does not lie beside it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">

  <!-- A value on one line and with no tab, so that it cannot break a column. -->
  <xsl:template name="cell">
    <xsl:param name="text" select="."/>
    <xsl:param name="empty" select="'_'"/>
    <xsl:variable name="clean" select="normalize-space(translate($text, '&#x85;&#x2028;&#x2029;', '   '))"/>
    <xsl:value-of select="$clean"/>
    <xsl:if test="not($clean)"><xsl:value-of select="$empty"/></xsl:if>
  </xsl:template>

  <!-- A cell in which each character of $signs is replaced by the word at its place in $words. -->
  <xsl:template name="escaped">
    <xsl:param name="text" select="."/>
    <xsl:param name="signs"/>
    <xsl:param name="words"/>
    <xsl:variable name="cell">
      <xsl:call-template name="cell"><xsl:with-param name="text" select="$text"/></xsl:call-template>
    </xsl:variable>
    <xsl:call-template name="replace">
      <xsl:with-param name="text" select="string($cell)"/>
      <xsl:with-param name="signs" select="$signs"/>
      <xsl:with-param name="words" select="concat($words, ' ')"/>
    </xsl:call-template>
  </xsl:template>

  <!-- It works by halves, so that a long text needs no deep recursion. -->
  <xsl:template name="replace">
    <xsl:param name="text"/>
    <xsl:param name="signs"/>
    <xsl:param name="words"/>
    <xsl:choose>
      <xsl:when test="translate($text, $signs, '') = $text"><xsl:value-of select="$text"/></xsl:when>
      <xsl:when test="$text = substring($signs, 1, 1)"><xsl:value-of select="substring-before($words, ' ')"/></xsl:when>
      <xsl:when test="string-length($text) = 1">
        <xsl:call-template name="replace">
          <xsl:with-param name="text" select="$text"/>
          <xsl:with-param name="signs" select="substring($signs, 2)"/>
          <xsl:with-param name="words" select="substring-after($words, ' ')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <xsl:variable name="half" select="floor(string-length($text) div 2)"/>
        <xsl:call-template name="replace">
          <xsl:with-param name="text" select="substring($text, 1, $half)"/>
          <xsl:with-param name="signs" select="$signs"/>
          <xsl:with-param name="words" select="$words"/>
        </xsl:call-template>
        <xsl:call-template name="replace">
          <xsl:with-param name="text" select="substring($text, $half + 1)"/>
          <xsl:with-param name="signs" select="$signs"/>
          <xsl:with-param name="words" select="$words"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- What to call a phrase: its class, or else the type of a phr, or else its name. -->
  <xsl:template match="*" mode="label">
    <xsl:variable name="label">
      <xsl:call-template name="cell">
        <xsl:with-param name="text" select="@class | self::phr[not(@class)]/@type"/>
        <xsl:with-param name="empty" select="name()"/>
      </xsl:call-template>
    </xsl:variable>
    <xsl:value-of select="translate($label, ' &#xA0;[]', '____')"/>
  </xsl:template>

  <!-- What to call a document: its id, or else its n, or else the name of its file, numbered if that holds several. -->
  <xsl:template match="*" mode="name">
    <xsl:choose>
      <xsl:when test="@id"><xsl:value-of select="@id"/></xsl:when>
      <xsl:when test="@n"><xsl:value-of select="@n"/></xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="/corpus/@file"/>
        <xsl:if test="/corpus/document[2] or /corpus/@before">
          <xsl:variable name="number"><xsl:number/></xsl:variable>
          <xsl:value-of select="concat('.', $number + sum(/corpus/@before))"/>
        </xsl:if>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Stop unless a parameter has one of the values that it allows. -->
  <xsl:template name="require">
    <xsl:param name="value"/>
    <xsl:param name="among" select="'yes no'"/>
    <xsl:if test="not(contains(concat(' ', $among, ' '), concat(' ', $value, ' ')))">
      <xsl:message terminate="yes">
        <xsl:value-of select="concat('a parameter is &quot;', $value, '&quot;, and must be one of: ', $among)"/>
      </xsl:message>
    </xsl:if>
  </xsl:template>

  <!-- A stylesheet that is given the document itself would write nonsense. -->
  <xsl:template match="/">
    <xsl:if test="not(corpus/@file)">
      <xsl:message terminate="yes">this stylesheet reads the plain view: add --plain</xsl:message>
    </xsl:if>
    <xsl:apply-templates select="corpus"/>
  </xsl:template>
</xsl:stylesheet>
