# The displays' code pages, then the character sets of BDF and PCF faces.
set(encodings ASCII CP437 CP737 CP852 CP860 CP863 CP865 CP866 CP874 CP932 CP1250 CP1251 CP1252 CP1253 CP1254 CP1255
    CP1256 CP1257 CP1258 GB2312 GBK EUC-KR BIG5
    EUC-CN EUC-JP KOI8-R KOI8-U KOI8-RU CP775 CP850 CP855 CP857 CP858 CP861 CP862 CP864 CP869)
foreach(part 1 2 3 4 5 6 7 8 9 10 11 13 14 15 16)
  list(APPEND encodings ISO-8859-${part})
endforeach()

add_custom_command(OUTPUT tables.inc
                   COMMAND g++ -std=c++20 ${CMAKE_CURRENT_SOURCE_DIR}/make_tables.cpp -o make_tables
                   COMMAND ./make_tables ${encodings} > tables.inc
                   DEPENDS make_tables.cpp tables.h VERBATIM)
add_library(Iconv STATIC iconv.cpp ${CMAKE_CURRENT_BINARY_DIR}/tables.inc)
target_include_directories(Iconv PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
