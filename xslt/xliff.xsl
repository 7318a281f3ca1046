<?xml version="1.0" encoding="UTF-8"?>
<!-- XLIFF 2.0: a file for each document, a unit for each block, a segment for each sentence.
     An entity is a term annotation, and its translations stand in the unit's glossary, the best first. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns="urn:oasis:names:tc:xliff:document:2.0" xmlns:gls="urn:oasis:names:tc:xliff:glossary:2.0">
  <xsl:import href="common.xsl"/>
  <xsl:output method="xml" encoding="UTF-8"/>
  <xsl:param name="source-language" select="''"/>
  <xsl:param name="target-language" select="''"/>

  <xsl:template match="/corpus">
    <xliff version="2.0" srcLang="und">
      <xsl:call-template name="language">
        <xsl:with-param name="name" select="'srcLang'"/>
        <xsl:with-param name="given" select="$source-language"/>
        <xsl:with-param name="declared" select="document/@lang"/>
      </xsl:call-template>
      <xsl:call-template name="language">
        <xsl:with-param name="name" select="'trgLang'"/>
        <xsl:with-param name="given" select="$target-language"/>
      </xsl:call-template>
      <xsl:text>&#10;</xsl:text>
      <xsl:apply-templates select="document | self::*[not(document)]" mode="file"/>
    </xliff>
  </xsl:template>

  <!-- A declared language that is no code is left out; a given one is a mistake. -->
  <xsl:template name="language">
    <xsl:param name="name"/>
    <xsl:param name="given"/>
    <xsl:param name="declared" select="/.."/>
    <xsl:variable name="code" select="translate(concat($given, $declared[not($given)]), '_', '-')"/>
    <xsl:variable name="shape" select="concat('-', translate($code,
        'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789',
        'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'), '-')"/>
    <xsl:choose>
      <xsl:when test="not(translate($shape, 'a-', '') or contains($shape, '--') or contains($shape, 'aaaaaaaaa'))">
        <xsl:attribute name="{$name}"><xsl:value-of select="$code"/></xsl:attribute>
      </xsl:when>
      <xsl:when test="$given">
        <xsl:message terminate="yes">"<xsl:value-of select="$given"/>" is not a language code such as pl or en-GB</xsl:message>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="*" mode="file">
    <file id="f{position()}">
      <xsl:attribute name="original"><xsl:apply-templates select="." mode="name"/></xsl:attribute>
      <xsl:text>&#10;</xsl:text>
      <xsl:apply-templates select="block[string()]"/>
      <!-- XLIFF allows no empty file, and no unit without a segment. -->
      <xsl:if test="not(block[string()])"><group id="empty"/></xsl:if>
    </file>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template match="block">
    <unit id="u{position()}">
      <xsl:attribute name="xml:space">preserve</xsl:attribute>
      <xsl:if test="@id"><xsl:attribute name="name"><xsl:value-of select="@id"/></xsl:attribute></xsl:if>
      <xsl:variable name="translated"
          select="s//*[not(self::w or self::pc)][@translation[string()] or fs[@type = 'entity']/f/fs/f/@n][string()]"/>
      <xsl:if test="$translated">
        <gls:glossary><xsl:apply-templates select="$translated" mode="entry"/></gls:glossary>
      </xsl:if>
      <xsl:for-each select="s[string()] | text()">
        <xsl:choose>
          <xsl:when test="self::s"><segment><source><xsl:apply-templates/></source></segment></xsl:when>
          <xsl:otherwise><ignorable><source><xsl:value-of select="."/></source></ignorable></xsl:otherwise>
        </xsl:choose>
      </xsl:for-each>
    </unit>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template match="*" mode="entry">
    <gls:glossEntry>
      <xsl:attribute name="ref">#<xsl:apply-templates select="." mode="id"/></xsl:attribute>
      <gls:term><xsl:value-of select="concat(@lemma, self::*[not(string(@lemma))])"/></gls:term>
      <xsl:for-each select="@translation[string()]">
        <gls:translation source="sure"><xsl:value-of select="."/></gls:translation>
      </xsl:for-each>
      <xsl:for-each select="fs[@type = 'entity']/f/fs[f/@n]">
        <gls:translation source="{@type}"><xsl:value-of select="f/@n"/></gls:translation>
      </xsl:for-each>
    </gls:glossEntry>
  </xsl:template>

  <!-- Its offset and its depth. -->
  <xsl:template match="*" mode="id">
    <xsl:value-of select="concat('m', @start, '.', count(ancestor::*) - 3)"/>
  </xsl:template>

  <xsl:template match="w | pc" priority="1"><xsl:value-of select="."/></xsl:template>

  <xsl:template match="*[@class != 'NP' or @translation[string()] or fs[@type = 'entity']/f/fs/f/@n][string()]">
    <mrk type="term">
      <xsl:attribute name="id"><xsl:apply-templates select="." mode="id"/></xsl:attribute>
      <xsl:attribute name="value">
        <!-- A title with its name has the class of the name: the person's, if it holds several. -->
        <xsl:choose>
          <xsl:when test="@class != 'NP'"><xsl:value-of select="@class"/></xsl:when>
          <xsl:when test="@class and np/@class = 'PER'">PER</xsl:when>
          <xsl:when test="@class and np/@class != 'NP'"><xsl:value-of select="np/@class[. != 'NP']"/></xsl:when>
          <xsl:when test="@type"><xsl:value-of select="@type"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="name()"/></xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:apply-templates/>
    </mrk>
  </xsl:template>
</xsl:stylesheet>
