# These files follow the SVP64 drafts of mid-2022. A subfolder that has a file of this name is a
# later revision, which `--revision` lays over them. It is named as its folder is.
format: 1
revision: 2022
