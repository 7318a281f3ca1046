<?xml version="1.0" encoding="UTF-8"?>
<!-- For tei.xsl: which attributes of a phrase TEI allows, and under what name. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="id" match="*[@id]" use="@id"/>
  <xsl:variable name="letters" select="'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-'"/>

  <!-- The name that an attribute has in TEI: nothing if TEI would refuse it, and a dash if it needs no copy. -->
  <xsl:template match="@*" mode="in-tei">
    <xsl:variable name="name" select="concat(' ', name(), ' ')"/>
    <xsl:variable name="on" select="concat(' ', name(..), ' ')"/>
    <xsl:variable name="is-name" select="parent::np[@class != 'NP']"/>
    <xsl:variable name="is-word" select="string() and not(translate(., concat($letters, '_.'), ''))"/>
    <xsl:variable name="is-pointer" select="normalize-space() and not(contains(., '%') or contains(., '[') or contains(., ']'))"/>
    <xsl:choose>
      <xsl:when test="contains(' start end class element id continues ', $name) or ($is-name and name() = 'type')">-</xsl:when>
      <xsl:when test="name() = 'type' and $is-word">
        <xsl:if test="not(contains(' phr date time num measure ', $on))">sub</xsl:if>type</xsl:when>
      <xsl:when test="name() = 'gram' and $is-word">ana</xsl:when>
      <xsl:when test="name() = 'lemma' and $is-name">key</xsl:when>
      <xsl:when test="name() = 'lemma' and not(../@n)">n</xsl:when>
      <xsl:when test="name() = 'when' and contains(' date time ', $on)"><xsl:call-template name="when"/></xsl:when>
      <xsl:when test="name() = 'n' or name() = 'resp'
          or (name() = 'ref' and $is-name and $is-pointer)
          or (name() = 'corresp' and starts-with(., '#') and key('id', substring(., 2)))
          or (name() = 'cert' and (contains(' high medium low unknown ', concat(' ', ., ' ')) or (. >= 0 and . &lt;= 1)))
          or (name() = 'unit' and parent::measure and $is-word)
          or (name() = 'quantity' and parent::measure and number() = number())
          or (name() = 'value' and parent::num and number() = number())"><xsl:value-of select="name()"/></xsl:when>
    </xsl:choose>
  </xsl:template>

  <!-- TEI takes only a date or a time in the W3C's form, and only one that exists. -->
  <xsl:template name="when">
    <xsl:variable name="shape" select="concat(' ', translate(., '123456789', '000000000'), ' ')"/>
    <xsl:variable name="full" select="concat(substring('2000', 1, 4 * starts-with(., '--')), substring(., 1 + starts-with(., '--')))"/>
    <xsl:variable name="year" select="substring($full, 1, 4)"/>
    <xsl:variable name="month" select="substring(concat($full, '-01'), 6, 2)"/>
    <xsl:variable name="day" select="substring(concat($full, '-01-01'), 9, 2)"/>
    <xsl:variable name="is-leap" select="$year mod 4 = 0 and ($year mod 100 != 0 or $year mod 400 = 0)"/>
    <xsl:variable name="days" select="28 + substring('303232332323', $month, 1) + ($month = 2 and $is-leap)"/>
    <xsl:variable name="is-date" select="$year > 0 and $month > 0 and $day > 0 and $day &lt;= $days"/>
    <xsl:variable name="time" select="substring(., string-length() - 7)"/>
    <xsl:variable name="is-time" select="substring($time, 1, 2) &lt; 24 and substring($time, 4, 2) &lt; 60 and substring($time, 7) &lt; 60"/>
    <xsl:if test="(contains(' 0000 0000-00 0000-00-00 --00 --00-00 ', $shape) and $is-date)
        or ($shape = ' 00:00:00 ' and $is-time) or ($shape = ' 0000-00-00T00:00:00 ' and $is-date and $is-time)">when</xsl:if>
  </xsl:template>
</xsl:stylesheet>
